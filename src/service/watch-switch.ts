import { Injectable } from '@nestjs/common';
import { Settings } from '../common/settings.js';
import { recordActivity } from '../database/activity.js';
import { Database } from '../database/database.js';
import { WatchService } from '../watch/watch.service.js';
import { savePreferences } from './preferences.js';

const MODES = {
  off: { policy: null, summary: 'Turned watch off' },
  audit: { policy: { fix: false, enrol: false }, summary: 'Set watch to audit only' },
  fix: { policy: { fix: true, enrol: false }, summary: 'Set watch to repair known tablets' },
  enrol: { policy: { fix: true, enrol: true }, summary: 'Set watch to provision every tablet' },
};

/** Changes what watch does, in this service and in those that start later on this computer. */
@Injectable()
export class WatchSwitch {
  constructor(
    private readonly settings: Settings,
    private readonly database: Database,
    private readonly watch: WatchService,
  ) {}

  /** Resolves when the tablets that watch was writing are finished. */
  async set(mode: keyof typeof MODES, actor: string): Promise<void> {
    const { policy, summary } = MODES[mode];
    savePreferences(this.settings.home, { watch: policy });
    await this.watch.setPolicy(policy);
    await recordActivity(this.database.client, { actor, action: 'watch', summary });
  }
}
