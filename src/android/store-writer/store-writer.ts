import { WifleetError } from '../../common/errors.js';
import type { Delivery } from './delivery.js';
import { Guard } from './guard.js';
import { copyScript, renameScript } from './install-scripts.js';
import { awaitOwner, ownerHasStarted, ownerHasStopped } from './owner-state.js';
import type { RadioState } from '../read/radio.js';
import { commandFailed } from '../shell/root.js';
import { chain, type Section, sequence, waitUntil } from '../shell/script.js';
import { type Snapshot, snapshotCommands, toSnapshot } from '../read/snapshot.js';
import { storeCommands, type StoreFiles, toStoreFiles } from '../read/store-files.js';
import type { AndroidTablet } from '../tablet.js';

export interface Started {
  snapshot: Snapshot;
  /** False when the owner did not come up in all the time that it is given. */
  hasStarted: boolean;
}

/** The requests that replace a tablet's store. Each leaves the store wholly old or wholly new. */
export class StoreWriter {
  private guard: Guard;
  /** Nothing of ours is on the tablet, and its switches are as they were found. */
  isAsFound = false;
  mayHaveWritten = false;
  /** The last request was seen to get past its rename, whether or not it came to its end. */
  isInstalled = false;
  private pushed: Delivery | undefined;

  constructor(
    private readonly tablet: AndroidTablet,
    /** `null` in recovery, where nothing runs that would need to be quiet. */
    private readonly found: RadioState | null,
  ) {
    this.guard = new Guard(tablet);
  }

  /** Stops the store's owner, waits until it is really gone, and reads what it left. */
  async quiet(): Promise<StoreFiles> {
    const { tablet, found } = this;
    const { owner } = tablet.store;
    this.guard = new Guard(tablet);
    this.isAsFound = false;
    this.isInstalled = false;
    this.pushed = undefined;
    const stopped = waitUntil(ownerHasStopped(tablet), tablet.deadlines.stop, tablet.api, {
      napsFirst: owner.needsRadio,
    });
    const parts = await tablet.run(
      {
        arm: this.guard.arm(found && owner.restore(found)),
        stop:
          found !== null && `[ -d ${this.guard.gate} ] && { ${owner.stop(found)}; ${stopped}; }`,
        ...storeCommands(tablet),
      },
      { waitMs: tablet.deadlines.stop },
    );
    if (parts.arm?.exitCode !== 0) throw commandFailed('make a staging folder', said(parts.arm));
    if (found && parts.stop?.exitCode !== 0) throw this.notQuiet('did not stop');
    return toStoreFiles(tablet, parts);
  }

  async push(delivery: Delivery, onProgress: (sent: number) => void): Promise<void> {
    let done = 0;
    for (const { name, bytes } of delivery.files) {
      await this.tablet.link.push(bytes, `${this.guard.staging}/${name}`, {
        timeoutMs: this.tablet.deadlines.push,
        onProgress: (sent) => onProgress(done + sent),
      });
      done += bytes.length;
    }
    this.pushed = delivery;
  }

  /**
   * Puts the pushed files, if there are any, in place, and starts the owner again.
   * With `beforeReboot` a stopped framework is left for the reboot to start.
   */
  async installAndStart(beforeReboot: boolean, onStart: () => void): Promise<Started> {
    const { tablet, found, guard, pushed, mayHaveWritten } = this;
    const { owner } = tablet.store;
    const starts = found !== null && (owner.needsRadio || !beforeReboot);
    const startMs = tablet.deadlines[owner.startDeadline];
    const finishes = found === null || (starts && owner.startRestores(found));
    this.mayHaveWritten ||= pushed !== undefined;
    const parts = await tablet.run(
      {
        copy: `gate=${guard.gate}; ok=; ${chain(pushed !== undefined && copyScript(tablet, guard), 'ok=1')}`,
        gate: '[ -d $gate ]',
        quiet: found !== null && `if ${ownerHasStarted(tablet)}; then ok=; false; fi`,
        rename: chain('[ "$ok" ]', pushed !== undefined && renameScript(tablet, pushed)),
        start: sequence(starts && owner.start(found), finishes && guard.dismiss()),
        started: starts && awaitOwner(tablet, startMs, true),
        ...snapshotCommands(tablet),
      },
      {
        waitMs: startMs,
        onStart: (name) => name === 'start' && onStart(),
        onCut: (seen) => {
          this.isInstalled =
            seen.rename?.exitCode === 0 && !this.whyNotInstalled(seen) && seen.start !== undefined;
          this.isAsFound = this.isInstalled && finishes;
        },
      },
    );
    this.isAsFound = finishes;
    const refusal = this.whyNotInstalled(parts);
    if (refusal) {
      this.mayHaveWritten = mayHaveWritten;
      throw refusal;
    }
    if (parts.rename?.exitCode !== 0) throw commandFailed('replace the store', said(parts.rename));
    this.isInstalled = true;
    return { snapshot: toSnapshot(tablet, parts), hasStarted: !parts.started?.exitCode };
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

  private whyNotInstalled(parts: Partial<Record<string, Section>>): WifleetError | undefined {
    const { gate, quiet, copy } = parts;
    if (gate?.exitCode !== 0) return expired();
    if (quiet?.exitCode) return this.notQuiet('was started again during the write');
    return copy?.exitCode === 0 ? undefined : commandFailed('copy the new store', said(copy));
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
