import { WifleetError } from '../common/errors.js';
import { Guard } from './guard.js';
import { ownerHasStarted, ownerHasStopped } from './owner-state.js';
import type { RadioState } from './radio.js';
import { commandFailed } from './root.js';
import { chain, type Section, sequence, waitUntil } from './script.js';
import {
  type Snapshot,
  snapshotCommands,
  storeBytes,
  storeCommands,
  toSnapshot,
} from './snapshot.js';
import type { AndroidTablet } from './tablet.js';

/** The requests that replace a tablet's store. Each leaves the store wholly old or wholly new. */
export class StoreWriter {
  private guard: Guard;
  /** Nothing of ours is on the tablet, and its switches are as they were found. */
  isAsFound = false;
  mayHaveWritten = false;
  private isStaged = false;

  constructor(
    private readonly tablet: AndroidTablet,
    /** `null` in recovery, where nothing runs that would need to be quiet. */
    private readonly found: RadioState | null,
  ) {
    this.guard = new Guard(tablet);
  }

  /** Stops the store's owner, waits until it is really gone, and reads what it left. */
  async quiet(): Promise<Buffer> {
    const { tablet, found } = this;
    const { owner } = tablet.store;
    this.guard = new Guard(tablet);
    this.isAsFound = false;
    this.isStaged = false;
    const stopped = waitUntil(ownerHasStopped(tablet), tablet.deadlines.stop, tablet.api);
    const parts = await tablet.run(
      {
        arm: this.guard.arm(found && owner.restore(found)),
        stop:
          found !== null && `[ -d ${this.guard.gate} ] && { ${owner.stop(found)}; ${stopped}; }`,
        ...storeCommands(tablet),
      },
      tablet.deadlines.stop,
    );
    if (parts.arm?.exitCode !== 0) throw commandFailed('make a staging folder', said(parts.arm));
    if (found && parts.stop?.exitCode !== 0) throw this.notQuiet('did not stop');
    return storeBytes(tablet, parts);
  }

  async push(bytes: Buffer, onProgress: (sent: number) => void): Promise<void> {
    const timeoutMs = this.tablet.deadlines.push;
    await this.tablet.link.push(bytes, `${this.guard.staging}/store`, { timeoutMs, onProgress });
  }

  /** Copies the pushed file next to the store, gives it owner, mode and label, and compares it. */
  async stage(bytes: Buffer): Promise<void> {
    const { uids, gid, mode, label } = this.tablet.store;
    const { copy, readBack, gate } = await this.tablet.run({
      copy: chain(
        `f=${this.guard.gate}/store`,
        // A move would keep the staging folder's label.
        `cp ${this.guard.staging}/store $f`,
        `chown ${uids[0]}:${gid} $f`,
        `chmod ${mode.toString(8)} $f`,
        this.tablet.inRecovery
          ? `{ chcon ${label} $f || restorecon $f || :; }`
          : `{ restorecon $f || chcon ${label} $f; }`,
        'sync',
      ),
      readBack: 'cat $f 2>/dev/null',
      gate: `[ -d ${this.guard.gate} ]`,
    });
    if (gate?.exitCode !== 0) throw expired();
    if (copy?.exitCode !== 0) throw commandFailed('copy the new store', said(copy));
    if (!readBack?.bytes.equals(bytes)) throw commandFailed('copy the new store', 'bytes differ');
    this.isStaged = true;
  }

  /**
   * Renames the staged file over the store, if there is one, and starts the owner again.
   * With `beforeReboot` a stopped framework is left for the reboot to start.
   */
  async commitAndStart(beforeReboot: boolean): Promise<Snapshot> {
    const { tablet, found, guard, isStaged: staged } = this;
    this.mayHaveWritten ||= staged;
    const { owner } = tablet.store;
    const starts = found !== null && (owner.needsRadio || !beforeReboot);
    const startMs = tablet.deadlines[owner.startDeadline];
    const finishes = found === null || (starts && owner.startRestores(found));
    const parts = await tablet.run(
      {
        gate: `[ -d ${guard.gate} ]`,
        quiet: found === null ? 'q=1' : `q=; ${ownerHasStopped(tablet)} && q=1`,
        commit: staged && `[ "$q" ] && ${this.commit()}`,
        start: sequence(
          guard.closeGate(),
          starts && owner.start(found),
          finishes && guard.dismiss(),
        ),
        started: starts && waitUntil(ownerHasStarted(tablet), startMs, tablet.api),
        ...snapshotCommands(tablet),
      },
      startMs,
    );
    this.isAsFound = finishes;
    if (parts.gate?.exitCode !== 0) throw expired();
    if (parts.quiet?.exitCode !== 0) throw this.notQuiet('was started again during the write');
    if (staged && parts.commit?.exitCode !== 0) {
      throw commandFailed('replace the store', said(parts.commit));
    }
    return toSnapshot(tablet, parts);
  }

  /** Removes staging files and leaves the radio as it was found. */
  async leaveAsFound(): Promise<void> {
    const { tablet, found, guard } = this;
    await tablet.run({
      leave: sequence(
        guard.closeGate(),
        found !== null && tablet.store.owner.restore(found),
        guard.dismiss(),
      ),
    });
    this.isAsFound = true;
  }

  /** Every move needs the gate. Until the shadow is gone, Android still reads the old store. */
  private commit(): string {
    const { storePath, store } = this.tablet;
    const { gate } = this.guard;
    const discard = (suffix: string | null): string | false =>
      suffix !== null && `{ [ ! -e ${storePath}${suffix} ] || mv ${storePath}${suffix} ${gate}/; }`;
    return chain(
      discard(store.sidecarSuffix),
      `mv ${gate}/store ${storePath}`,
      discard(store.shadowSuffix),
      'sync',
    );
  }

  private notQuiet(what: string): WifleetError {
    const { name } = this.tablet.store.owner;
    const message = `${name} ${what}, so nothing was written. Restart the tablet, leave it alone, and run this again.`;
    return new WifleetError('QUIET_FAILED', message);
  }
}

function said(section: Section | undefined): string {
  return section?.text ?? '';
}

function expired(): WifleetError {
  return new WifleetError(
    'WRITE_EXPIRED',
    'The write took so long that the tablet woke itself, so nothing was written. Try a faster hub, or raise WIFLEET_TIMEOUT_SCALE.',
  );
}
