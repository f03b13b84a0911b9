import { Injectable } from '@nestjs/common';
import { hasCode, WifleetError } from '../common/errors.js';
import { Settings } from '../common/settings.js';
import { restore, type RestoreReport } from '../database/maintenance/restore.js';
import { RunsService } from '../runs/runs.service.js';
import { noteDatabaseRestored } from '../tablets/tablets.repository.js';
import { WatchService } from '../watch/watch.service.js';
import { KeyCopyService } from './key-copy.service.js';
import { readPreferences, savePreferences } from './preferences.js';

/** Restores a backup while the service runs. */
@Injectable()
export class RestoreService {
  private isRestoring = false;

  constructor(
    private readonly settings: Settings,
    private readonly runs: RunsService,
    private readonly watch: WatchService,
    private readonly keyCopy: KeyCopyService,
  ) {}

  /** `key` is the text of the backup's key file, if that is not the present key. */
  async restore(file: string, key: string | undefined, actor: string): Promise<RestoreReport> {
    if (this.isRestoring) throw new WifleetError('CONFLICT', 'Another backup is being restored.');
    this.isRestoring = true;
    try {
      const options = {
        force: true,
        label: 'that you gave',
        key,
        onRestored: noteDatabaseRestored,
        requireIdle: () => this.requireIdle(),
      };
      const report = await this.turningWatchOff(() => restore(this.settings, file, actor, options));
      // Whoever brought the key has a copy of it. At worst, they are reminded for nothing.
      if (key !== undefined) await this.keyCopy.markSaved().catch(() => undefined);
      return report;
    } catch (error) {
      if (key !== undefined || !hasCode(error, 'KEY_WRONG')) throw error;
      // The console takes the key in the same form, so no file has to be moved.
      const message =
        'Nothing was restored. This backup was made with another key. Give that key too.';
      throw new WifleetError('KEY_WRONG', message);
    } finally {
      this.isRestoring = false;
    }
  }

  /** Watch would put the backup's older passwords on tablets. It comes back only if `work` fails. */
  private async turningWatchOff<T>(work: () => Promise<T>): Promise<T> {
    const { home } = this.settings;
    const [running, { watch: chosen }] = [this.watch.policy, readPreferences(home)];
    savePreferences(home, { watch: null });
    await this.watch.setPolicy(null);
    try {
      return await work();
    } catch (error) {
      await this.watch.setPolicy(running);
      savePreferences(home, { watch: chosen });
      throw error;
    }
  }

  private async requireIdle(): Promise<void> {
    const { total } = await this.runs.list({ running: true, offset: 0, limit: 1 });
    if (total > 0) throw new WifleetError('CONFLICT', 'A run is in progress. Wait for it to end.');
  }
}
