import { Injectable } from '@nestjs/common';
import type { RadioState } from '../android/read/radio.js';
import type { Snapshot } from '../android/read/snapshot.js';
import type { StoreFiles } from '../android/read/store-files.js';
import { StoreWriter, type StoreWriterOptions } from '../android/store-writer/store-writer.js';
import type { AndroidTablet } from '../android/tablet.js';
import { type Applied, NotApplied, type Writer } from '../android/writer.js';
import { DriftService } from '../audit/drift.service.js';
import { readingOf } from '../audit/reading.js';
import type { Cure } from '../common/cures.js';
import { logDecision } from '../common/debug-log.js';
import { hasCode, toFailure, WifleetError } from '../common/errors.js';
import type { Outcome, TabletRun } from '../runs/tablet-run.js';
import { ANY_PASSWORD, entriesOf } from '../tablets/state/holdings.js';
import {
  beliefOf,
  radioToRestore,
  type TabletEvent,
  type TabletState,
} from '../tablets/state/tablet-state.js';
import type { FoundDiff } from '../wifi/diff.js';
import type { Ssid } from '../wifi/ssid.js';
import type { StoredNetwork } from '../wifi/store-document.js';
import { BackupsRepository, packBackup } from './backups.repository.js';
import { backupChange, type Change } from './changes.js';

export interface WriteOrder<Content> {
  /** The tablet as it was last read. */
  before: Snapshot;
  writer: Writer<Content>;
  /** The switches as they are now, if the writer is going to move them. */
  radio: RadioState | null;
  /** Works out the change from what the tablet holds once the writer has prepared it. */
  changeFor(baseline: Snapshot): Change<Content> | Promise<Change<Content>>;
  /** Awaited if putting the backup back has to restart Android. */
  beforeRestart?: StoreWriterOptions['beforeRestart'];
}

export interface Verified {
  change: Change<unknown>;
  snapshot: Snapshot;
  diff: FoundDiff;
  /** Every network written or removed, by this run or by an interrupted one that it finished. */
  touched: Ssid[];
}

/** A list that lacks this share of what it should have was probably cut to a maker's cap. */
const SHARE_LOST_TO_A_CAP = 0.1;

/** The one path by which anything is written to a tablet. */
@Injectable()
export class WriteService {
  constructor(
    private readonly backups: BackupsRepository,
    private readonly drift: DriftService,
  ) {}

  /** Gives what Android confirmed, or else the outcome of a write that failed and has been dealt with. */
  async write<Content>(
    tabletRun: TabletRun,
    order: WriteOrder<Content>,
  ): Promise<Verified | { failure: Outcome }> {
    const { state, run } = tabletRun;
    const { writer, radio } = order;
    const atStart = state.current;

    tabletRun.disableCancel();
    await state.save({ type: 'write-started', runId: run.id, radio });

    let change: Change<Content>;
    let baseline: Snapshot;
    let backupId: string | undefined;
    try {
      baseline = await writer.prepare();
      change = await order.changeFor(baseline);
      if (change.content) {
        backupId = await this.backUp(tabletRun, baseline, change);
        await writer.stage(change.content);
      }
    } catch (error) {
      throw await this.giveUp(tabletRun, writer, error, { atStart, backupId });
    }

    const applied = await writer.apply(change.check).catch(async (error: unknown) => {
      const unchanged = error instanceof NotApplied ? { atStart, backupId } : undefined;
      throw await this.giveUp(tabletRun, writer, error, unchanged);
    });
    if (applied.problem)
      return { failure: await this.recover(tabletRun, order, { baseline, change, applied }) };

    const touched = state.current.unfinished?.touched ?? [];
    await cleanUp(tabletRun, writer);
    const { snapshot } = applied;
    return { change, snapshot, diff: await change.diffAfter(snapshot), touched };
  }

  /**
   * Stores the backup and the journal together, and gives the new backup's id. The journal points at
   * the last store that Android accepted, which after an interruption may be an earlier backup.
   */
  private async backUp(
    tabletRun: TabletRun,
    baseline: Snapshot,
    change: Change<unknown>,
  ): Promise<string | undefined> {
    const { tablet, state, run, report } = tabletRun;
    const earlier = state.current.unfinished;
    const isRetry = earlier?.backupId !== undefined && earlier.runId === run.id;
    if (!baseline.store || isRetry) {
      await state.save(prepared(tabletRun, change, earlier?.backupId));
      return undefined;
    }

    report.step('backup');
    const networks = await readableNetworks(tablet, baseline.store);
    const loaded = networks.filter((network) => wouldLoad(network, baseline));
    const isAccepted =
      networks.length > 0 &&
      networks.every(({ ssid, defect }) => defect ?? baseline.loaded?.has(ssid));
    const backup = await packBackup({
      ...baseline.store,
      ...beliefOf(state.current),
      loaded: loaded.map(({ ssid }) => ssid),
    });
    const backupId = isAccepted ? backup.id : (earlier?.backupId ?? backup.id);
    await state.save(prepared(tabletRun, change, backupId), (tx) =>
      this.backups.keep(tabletRun, backup, backupId, tx),
    );
    return backup.id;
  }

  /** Android did not confirm the change. With root the backup goes back, and without it what arrived stays. */
  private async recover(
    tabletRun: TabletRun,
    order: WriteOrder<unknown>,
    {
      baseline,
      change,
      applied,
    }: { baseline: Snapshot; change: Change<unknown>; applied: Applied },
  ): Promise<Outcome> {
    const { record, state, observed } = tabletRun;
    const { snapshot, seenCap } = applied;
    const backupId = state.current.unfinished?.backupId;
    logDecision('not-confirmed', {
      tablet: record.serial,
      hasBackup: backupId !== undefined,
      seenCap,
    });
    if (seenCap !== undefined) observed.cap = { limit: seenCap, source: 'seen' };

    if (!baseline.store) {
      const changed = await this.keepWhatArrived(tabletRun, order.writer, change, applied);
      const sequel =
        seenCap === undefined
          ? "Without root there is no backup, so the other changes stay. Check that the tablet's owner lets it change Wi-Fi networks, and run this again."
          : 'Without root there is no backup, so a deleted network of its own has to be typed in again.';
      const cure: Cure | undefined = seenCap === undefined ? undefined : { code: 'use-groups' };
      return { ...notConfirmed('failed', applied, sequel, cure), changed };
    }
    if (backupId === undefined) {
      await cleanUp(tabletRun, order.writer);
      const sequel = 'Nothing was written. Restart the tablet and run this again.';
      return notConfirmed('failed', applied, sequel);
    }

    await this.restore(tabletRun, order, backupId, baseline.store, applied);
    const sequel = 'The tablet has its old networks back.';
    if (order.writer.method === 'live')
      return notConfirmed('rolled-back', applied, sequel, { code: 'use-store-method' });
    const count = snapshot.loaded?.count ?? 0;
    const lost = change.expectedCount - count;
    const isCut = count > 1 && lost > 1 && lost >= SHARE_LOST_TO_A_CAP * change.expectedCount;
    const capNote = `It seems to keep only ${count} networks. ${sequel}`;
    return isCut
      ? notConfirmed('rolled-back', applied, capNote, { code: 'use-groups' })
      : notConfirmed('rolled-back', applied, sequel, { code: 'use-reboot' });
  }

  /** Only the store method can bring back all of an old entry, so it is used after either method. */
  private async restore(
    tabletRun: TabletRun,
    { before, writer: failedWriter, radio, beforeRestart }: WriteOrder<unknown>,
    backupId: string,
    baseline: StoreFiles,
    { snapshot, problem, isUntouched }: Applied,
  ): Promise<void> {
    const { tablet, state, run, report } = tabletRun;
    const backup = await this.backups.get(backupId);
    const change = backupChange(this.drift, tabletRun, backup);
    let writer = failedWriter;
    let restored: Applied = { snapshot };

    if (!isUntouched || !backup.bytes.equals(baseline.bytes)) {
      report.step('roll-back');
      // A framework that `start` did not bring back must not be left down.
      const reboots = snapshot.list === 'silent' && !tablet.store.owner.needsRadio;
      const now = radio ?? before.radio;
      const restorer = storeWriterFor(tabletRun, snapshot, baseline, {
        radio: now,
        reboots,
        beforeRestart,
      });
      writer = restorer;
      state.note({ type: 'write-started', runId: run.id, radio: now });
      await state.save(prepared(tabletRun, change, backupId));
      try {
        await restorer.prepare();
        await restorer.stage(backup);
        restored = await restorer.apply(change.check);
        if (restored.problem) {
          const message = `Verification failed: ${problem}. The backup was written back, but ${restored.problem}. Restart the tablet, then audit it.`;
          throw new WifleetError('ROLLBACK_FAILED', message);
        }
      } catch (error) {
        throw await this.giveUp(tabletRun, restorer, error);
      }
    }

    await cleanUp(tabletRun, writer);
    await this.backups.markUndoneSince(backupId);
    const reading = readingOf(tabletRun, await change.diffAfter(restored.snapshot), backup.has);
    state.note({ type: 'undone', reading, managed: backup.managed, isOnPurpose: false });
  }

  /** The next run is left only what Android did not take. */
  private async keepWhatArrived(
    tabletRun: TabletRun,
    writer: Writer<unknown>,
    change: Change<unknown>,
    { snapshot, unconfirmed = [] }: Applied,
  ): Promise<Outcome['changed']> {
    const { state } = tabletRun;
    // With no list there is no telling what arrived, so the journal stays open.
    if (!snapshot.loaded) return undefined;
    const stillWrong = (await change.diffAfter(snapshot)).edit.put
      .filter(({ cause }) => cause !== 'disabled')
      .map(({ network }) => network.ssid);
    const inDoubt = new Set([
      ...unconfirmed,
      ...stillWrong.filter((ssid) => change.touched.includes(ssid)),
    ]);
    const has = entriesOf(change.expected.has).filter(([ssid]) => !inDoubt.has(ssid));
    const given = entriesOf(change.expected.managed).map(
      ([ssid, hash]) => [ssid, inDoubt.has(ssid) ? ANY_PASSWORD : hash] as const,
    );
    const belief = {
      has: Object.fromEntries(has),
      managed: { ...state.current.managed, ...Object.fromEntries(given) },
    };
    const diff = await this.drift.diff(tabletRun, snapshot, { belief, scope: 'managed' });
    await cleanUp(tabletRun, writer);
    const reading = readingOf(tabletRun, diff, belief.has);
    state.note({ type: 'partly-confirmed', reading, managed: belief.managed });
    return changedBy(
      change.touched.filter((ssid) => !inDoubt.has(ssid)),
      diff,
    );
  }

  /**
   * Leaves the tablet as it was found, if it can still be reached, and gives the error to report.
   * `unchanged` is given when nothing on the tablet can have changed, so that the write leaves no trace.
   */
  private async giveUp(
    { state }: TabletRun,
    writer: Writer<unknown>,
    error: unknown,
    unchanged?: { atStart: TabletState; backupId: string | undefined },
  ): Promise<unknown> {
    // A tablet at its PIN prompt cannot be reached, and one whose lease is lost is another run's.
    if (hasCode(error, 'NEEDS_PIN', 'TABLET_BUSY')) return error;
    const isCleanedUp = await writer.cleanUp().then(
      () => true,
      () => false,
    );
    const mayBeStopped = !isCleanedUp && Boolean(state.current.unfinished?.radio);
    if (unchanged) {
      const { atStart: before, backupId } = unchanged;
      await state.save({ type: 'write-abandoned', before, isCleanedUp }, async (tx) => {
        if (backupId) await this.backups.discard(backupId, tx);
      });
    }
    if (!mayBeStopped) return error;
    const { code, message, cure } = toFailure(error);
    const comfort =
      'If its Wi-Fi or Android was left stopped, it starts again by itself in about a minute.';
    return new WifleetError(code, `${message} ${comfort}`, { cure });
  }
}

/** `radio` is the tablet's switches as they are now. */
export function storeWriterFor(
  { tablet, state, station, report }: TabletRun,
  latest: Snapshot,
  store: StoreFiles,
  { radio, reboots, ...options }: Omit<StoreWriterOptions, 'station' | 'progress'>,
): StoreWriter {
  const { runsAndroid } = tablet.access;
  return new StoreWriter(tablet, latest, store, {
    ...options,
    station,
    progress: report,
    radio: runsAndroid ? radioToRestore(state.current, radio) : null,
    reboots: runsAndroid && reboots,
  });
}

/** Sorts the networks that a write touched into those that are there now and those that are gone. */
export function changedBy(touched: readonly Ssid[], { found }: FoundDiff): Outcome['changed'] {
  const present = new Set(found.map(({ ssid }) => ssid));
  return {
    written: touched.filter((ssid) => present.has(ssid)),
    removed: touched.filter((ssid) => !present.has(ssid)),
  };
}

function prepared(
  { run }: TabletRun,
  { touched, expected, lifted }: Change<unknown>,
  backupId: string | undefined,
): TabletEvent {
  const change = { runId: run.id, backupId, touched, expected, lifted };
  return { type: 'change-prepared', change, at: new Date() };
}

async function cleanUp({ tablet, state }: TabletRun, writer: Writer<unknown>): Promise<void> {
  await writer.cleanUp();
  state.note({ type: 'cleaned-up', isRadioRestored: tablet.access.runsAndroid });
}

function notConfirmed(
  status: 'failed' | 'rolled-back',
  { problem }: Applied,
  sequel: string,
  cure?: Cure,
): Outcome {
  const message = `Verification failed: ${problem}. ${sequel}`;
  return { status, error: { code: 'VERIFICATION_FAILED', message, ...(cure && { cure }) } };
}

/** A broken store is a reason to roll back, and so must not keep it from being backed up. */
async function readableNetworks(
  tablet: AndroidTablet,
  { bytes }: StoreFiles,
): Promise<readonly StoredNetwork[]> {
  try {
    return (await tablet.parse(bytes)).networks;
  } catch (error) {
    if (error instanceof WifleetError) return [];
    throw error;
  }
}

/** Where Android could not be asked, it counts as loading what it has no reason to drop. */
function wouldLoad({ ssid, defect, security }: StoredNetwork, { loaded }: Snapshot): boolean {
  return loaded?.has(ssid) ?? (!defect && security !== 'other');
}
