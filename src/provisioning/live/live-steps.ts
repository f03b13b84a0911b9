import { changeLines, changesFile } from '../../android/live-writer/changes-file.js';
import { type Applied, LiveWriter } from '../../android/live-writer/live-writer.js';
import type { AddNetworkSupport } from '../../android/read/add-network-support.js';
import type { Snapshot } from '../../android/read/snapshot.js';
import { fixedDelay } from '../../common/deadlines.js';
import { pauseFor } from '../../common/poll.js';
import { nameSome } from '../../common/text.js';
import type { TabletRun } from '../../runs/tablet-run.js';
import { androidHas } from '../../wifi/android-versions.js';
import { type Ssid, ssidLabel } from '../../wifi/ssid.js';
import type { Plan } from '../plan.js';
import { shellMayNotAdd } from '../refusals.js';
import { type Check, type Verification, verify } from '../verification.js';
import { confirmSaves } from './confirm-saves.js';
import { liveChanges, type PlannedChange } from './live-changes.js';
import { whatWasNotKept } from './live-checks.js';

export interface LiveVerification extends Verification {
  /** Without root: the networks whose new password Android did not confirm. */
  unconfirmed: Ssid[];
}

/** The steps of the live method, on one tablet. */
export class LiveSteps {
  readonly writer: LiveWriter;
  private readonly before: Snapshot;
  private readonly offer: AddNetworkSupport;
  private readonly changes: PlannedChange[];

  constructor(
    private readonly tabletRun: TabletRun,
    plan: Plan,
  ) {
    const { tablet } = tabletRun;
    if (!plan.snapshot.offer) throw shellMayNotAdd(tablet);
    this.writer = new LiveWriter(tablet);
    this.before = plan.snapshot;
    this.offer = plan.snapshot.offer;
    this.changes = liveChanges(tablet, plan, this.offer).changes;
  }

  async push(): Promise<void> {
    const file = changesFile(changeLines(this.changes));
    await this.writer.prepare();
    await this.tabletRun.report.push(file.length, (onProgress) =>
      this.writer.push(file, onProgress),
    );
  }

  apply(): Promise<Applied> {
    const { report } = this.tabletRun;
    const total = this.changes.length;
    let started = 0;
    report.applied(started, total);
    return this.writer.apply(this.offer, total, () => report.applied((started += 1), total));
  }

  async verify(applied: Applied, check: Check): Promise<LiveVerification> {
    const { tablet, report } = this.tabletRun;
    const { bufferedSave, settledList } = tablet.deadlines;
    report.step('verify');
    if (tablet.root)
      return { ...(await this.look(applied.snapshot, check, bufferedSave)), unconfirmed: [] };

    const saves = await confirmSaves(tablet, this.writer, this.offer, this.changes, applied);
    const { snapshot, problem } = await this.look(saves.snapshot, check, settledList);
    // The store cannot be watched, and a tablet that lost power now would lose the change.
    if (androidHas(tablet.api, 'queuesAdds'))
      await pauseFor(fixedDelay(tablet.deadlines, 'bufferedSave'));
    const { unconfirmed } = saves;
    const doubt =
      unconfirmed.length > 0
        ? `Android did not confirm the password of ${nameSome(unconfirmed.map(ssidLabel))}`
        : undefined;
    return { snapshot, problem: problem ?? doubt, unconfirmed };
  }

  private look(first: Snapshot, check: Check, settleMs: number): Promise<Verification> {
    const { tablet } = this.tabletRun;
    const { before, changes } = this;
    return verify(tablet, {
      check: async (snapshot) =>
        (await check(snapshot)) ?? whatWasNotKept(tablet, changes, before, snapshot),
      first,
      before,
      extras: { offer: !tablet.root },
      startMs: tablet.deadlines.settledList,
      settleMs,
    });
  }
}
