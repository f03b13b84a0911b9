import { reconnect } from '../../android/reconnect.js';
import { deliveryOf, type NewFiles } from '../../android/store-writer/delivery.js';
import { awaitOwner } from '../../android/store-writer/owner-state.js';
import { reboot } from '../../android/store-writer/reboot.js';
import type { StoreWriter } from '../../android/store-writer/store-writer.js';
import type { Snapshot } from '../../android/read/snapshot.js';
import type { StoreFiles } from '../../android/read/store-files.js';
import { hasCode } from '../../common/errors.js';
import type { TabletRun } from '../../runs/tablet-run.js';
import type { SideFiles } from '../../wifi/store-document.js';
import { type Check, type Verification, verify } from '../verification.js';

const MOST_DROPS = 3;

/** The steps of the store method, on one tablet. */
export class StoreSteps {
  private present: SideFiles = {};

  constructor(
    private readonly tabletRun: TabletRun,
    readonly writer: StoreWriter,
    /** The tablet as it last answered. */
    private latest: Snapshot,
    private readonly onRestart?: () => Promise<void> | undefined,
  ) {}

  async quiet(): Promise<StoreFiles> {
    const { tablet } = this.tabletRun;
    if (!tablet.store.owner.needsRadio && !tablet.inRecovery) await this.onRestart?.();
    const files = await this.writer.quiet();
    this.present = files.sideFiles;
    return files;
  }

  push(files: NewFiles): Promise<void> {
    const delivery = deliveryOf(files, this.present);
    const total = delivery.files.reduce((sum, { bytes }) => sum + bytes.length, 0);
    return this.tabletRun.report.push(total, (onProgress) =>
      this.writer.push(delivery, onProgress),
    );
  }

  /** As `push`, with no progress of its own. */
  pushBack(files: NewFiles): Promise<void> {
    return this.writer.push(deliveryOf(files, this.present), () => undefined);
  }

  async installAndVerify(check: Check, byReboot: boolean): Promise<Verification> {
    const { tablet, station, report } = this.tabletRun;
    const reboots = byReboot && !tablet.inRecovery;
    report.step('install');
    const started = await this.writer
      .installAndStart(reboots, () => {
        if (!tablet.inRecovery) report.step('start');
      })
      .catch((error: unknown) => this.reconnectAfterUsbDrop(error));
    if (reboots) {
      report.step('reboot');
      await reboot(tablet, station);
    }

    const startMs = tablet.deadlines[tablet.store.owner.startDeadline];
    let first = reboots ? undefined : started;
    for (let drops = 1; ; drops += 1) {
      report.step('verify');
      const gaveUp = first?.hasStarted === false;
      try {
        const verification = await verify(tablet, {
          check,
          before: this.latest,
          first: first?.snapshot,
          wait: !gaveUp && awaitOwner(tablet, startMs),
          startMs: gaveUp ? 0 : startMs,
        });
        this.latest = verification.snapshot;
        return verification;
      } catch (error) {
        if (drops === MOST_DROPS) throw error;
        await this.reconnectAfterUsbDrop(error);
        first = undefined;
      }
    }
  }

  async leaveAsFound(): Promise<void> {
    if (this.writer.isAsFound) return;
    this.tabletRun.report.step('restore');
    await this.writer.leaveAsFound();
  }

  /** When its boot completes, Android leaves file-transfer mode, and USB drops (UsbDeviceManager). */
  private async reconnectAfterUsbDrop(error: unknown): Promise<undefined> {
    const { tablet, station, report } = this.tabletRun;
    if (!hasCode(error, 'CONNECTION_LOST') || !this.writer.isInstalled) throw error;
    report.step('reconnect');
    if (!(await reconnect(tablet, station, tablet.deadlines.reconnect))) throw error;
    return undefined;
  }
}
