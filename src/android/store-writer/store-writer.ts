import type { Station } from '../../adb/station.js';
import { hasCode, WifleetError } from '../../common/errors.js';
import { inTurn } from '../../common/pacing.js';
import { androidHas } from '../../wifi/android-versions.js';
import { editSideFiles } from '../../wifi/side-files.js';
import type { Ssid } from '../../wifi/ssid.js';
import type { Files, KeyForm } from '../../wifi/store-document.js';
import type { RadioState } from '../read/radio.js';
import { type Snapshot, snapshotCommands, toSnapshot } from '../read/snapshot.js';
import { storeCommands, type StoreFiles, toFiles } from '../read/store-files.js';
import { reconnect } from '../reconnect.js';
import { commandFailed } from '../shell/root.js';
import { chain, type Parts, sequence, waitUntil } from '../shell/script.js';
import type { AndroidTablet } from '../tablet.js';
import { type Check, type Verification, verify } from '../verify.js';
import { type Edit, NotApplied, type WriteProgress, type Writer } from '../writer.js';
import { type Delivery, deliveryOf, type NewFiles } from './delivery.js';
import { Guard } from './guard.js';
import { copyScript, renameScript } from './install-scripts.js';
import { awaitOwner, ownerHasStarted, ownerHasStopped } from './owner-state.js';
import { reboot } from './reboot.js';

export interface StoreWriterOptions {
  station: Station;
  progress: WriteProgress;
  /** The switches to come back to. `null` in recovery, where nothing runs that has to be stopped. */
  radio: RadioState | null;
  /** Reboot the whole tablet to load the new store. */
  reboots: boolean;
  /** Awaited before the framework is stopped. */
  beforeRestart?: () => Promise<void> | undefined;
  /** The derived keys to write in place of passphrases. */
  keys?: Promise<ReadonlyMap<Ssid, string>>;
  keyForms?: KeyForms;
}

/** The form of ConfigKey that each vendor's build was found to need. */
export interface KeyForms {
  get(fingerprint: string): Promise<KeyForm | undefined>;
  remember(fingerprint: string, form: KeyForm): Promise<void>;
}

interface Started {
  snapshot: Snapshot;
  /** False when the owner did not come up in all the time that it is given. */
  hasStarted: boolean;
}

const MOST_USB_DROPS = 3;

/** The store method: stop the store's owner, replace the file by one rename, and start it again. */
export class StoreWriter implements Writer<Edit | NewFiles> {
  readonly method = 'store';
  private guard: Guard;
  /** What the stopped owner left. */
  private present: Files;
  private staged: Delivery | undefined;
  /** The same edit with the other form of ConfigKey, where the store does not show which it needs. */
  private alternative: { edit: Edit; base: Files; form: KeyForm } | undefined;
  private isCleanedUp = false;

  constructor(
    private readonly tablet: AndroidTablet,
    /** The tablet as it last answered. */
    private latest: Snapshot,
    private readonly store: StoreFiles,
    private readonly options: StoreWriterOptions,
  ) {
    this.guard = new Guard(tablet);
    this.present = store;
  }

  async prepare(): Promise<Snapshot> {
    const { tablet } = this;
    const { progress, radio, beforeRestart } = this.options;
    const { owner } = tablet.store;
    progress.step('quiet');
    if (radio && !owner.needsRadio) await beforeRestart?.();
    this.guard = new Guard(tablet);
    this.staged = undefined;
    this.isCleanedUp = false;
    const stopped = waitUntil(ownerHasStopped(tablet), tablet.deadlines.stop, tablet.api, {
      napsFirst: owner.needsRadio,
    });
    const parts = await tablet.run(
      {
        arm: this.guard.arm(radio && owner.restore(radio)),
        stop:
          radio !== null && `[ -d ${this.guard.gate} ] && { ${owner.stop(radio)}; ${stopped}; }`,
        ...storeCommands(tablet, false),
      },
      { waitMs: tablet.deadlines.stop },
    );
    if (parts.arm?.exitCode !== 0)
      throw commandFailed('make a staging folder', parts.arm?.text ?? '');
    if (radio && parts.stop?.exitCode !== 0) throw this.notQuiet('did not stop');
    this.present = toFiles(tablet, parts);
    return { ...this.latest, store: { ...this.store, ...this.present } };
  }

  async stage(content: Edit | NewFiles): Promise<void> {
    if ('bytes' in content) return this.push(content);
    const form = await this.guessKeyForm(content);
    const base = this.present;
    this.alternative = form && { edit: content, base, form: form === 'plain' ? 'dashed' : 'plain' };
    await this.push(await this.render(base, content, form));
  }

  async apply(check: Check): Promise<Verification> {
    const first = await this.installAndVerify(check);
    if (!first.problem || !first.snapshot.loaded || !this.alternative) return first;

    const { edit, base, form } = this.alternative;
    await this.prepare();
    await this.push(await this.render(base, edit, form));
    const second = await this.installAndVerify(check).catch((error: unknown) => {
      // The first store is in place, so the tablet has changed whatever the second did.
      throw error instanceof NotApplied ? new WifleetError(error.code, error.message) : error;
    });
    if (!second.problem)
      await this.options.keyForms?.remember(this.tablet.probe.build.fingerprint, form);
    return second;
  }

  async cleanUp(): Promise<void> {
    if (this.isCleanedUp) return;
    const { tablet, guard } = this;
    const { progress, radio } = this.options;
    progress.step('restore');
    const restore = radio !== null && tablet.store.owner.restore(radio);
    await tablet.run({ leave: sequence(guard.closeGate(), restore, guard.dismiss()) });
    this.isCleanedUp = true;
  }

  /** An empty store does not show which form of ConfigKey this build demands. */
  private async guessKeyForm({ edit }: Edit): Promise<KeyForm | undefined> {
    const { tablet } = this;
    const checksKeys = tablet.store.format === 'xml' && !androidHas(tablet.api, 'lenientKeys');
    if (!checksKeys || edit.put.length === 0) return undefined;
    if ((await tablet.parse(this.present.bytes)).keyForm !== null) return undefined;
    return (await this.options.keyForms?.get(tablet.probe.build.fingerprint)) ?? 'plain';
  }

  private async render(base: Files, { edit, found }: Edit, keyForm?: KeyForm): Promise<Files> {
    const { tablet } = this;
    const keys = await this.options.keys;
    const placed = { ...edit, caFolder: this.store.caFolder };
    const put = edit.put.map((one) => {
      const key = keys?.get(one.network.ssid);
      return key === undefined ? one : { ...one, network: { ...one.network, password: key } };
    });
    const document = await tablet.parse(base.bytes);
    return inTurn(() => ({
      bytes: document.edit({ ...placed, put, keyForm }),
      sideFiles: editSideFiles(base.sideFiles, { networks: found, edit: placed, api: tablet.api }),
    }));
  }

  private async push(files: NewFiles): Promise<void> {
    const { tablet, guard } = this;
    const delivery = deliveryOf(files, this.present.sideFiles);
    const total = delivery.files.reduce((sum, { bytes }) => sum + bytes.length, 0);
    await this.options.progress.push(total, async (onProgress) => {
      let done = 0;
      for (const { name, bytes } of delivery.files) {
        await tablet.link.push(bytes, `${guard.staging}/${name}`, {
          timeoutMs: tablet.deadlines.push,
          onProgress: (sent) => onProgress(done + sent),
        });
        done += bytes.length;
      }
    });
    this.staged = delivery;
  }

  private async installAndVerify(check: Check): Promise<Verification> {
    const { tablet } = this;
    const { progress, station, reboots } = this.options;
    progress.step('install');
    let started = await this.installAndStart();
    if (reboots) {
      progress.step('reboot');
      await reboot(tablet, station);
      started = undefined;
    }

    const startMs = tablet.deadlines[tablet.store.owner.startDeadline];
    for (let drops = 1; ; drops += 1) {
      progress.step('verify');
      const gaveUp = started?.hasStarted === false;
      try {
        const verification = await verify(tablet, {
          check,
          before: this.latest,
          first: started?.snapshot,
          wait: !gaveUp && awaitOwner(tablet, startMs),
          startMs: gaveUp ? 0 : startMs,
        });
        this.latest = verification.snapshot;
        return verification;
      } catch (error) {
        if (drops === MOST_USB_DROPS) throw error;
        await this.reconnectAfterUsbDrop(error);
        started = undefined;
      }
    }
  }

  /**
   * One request puts the staged files in place, if there are any, starts the owner and looks. It gives
   * nothing if USB dropped after the rename. Before a reboot, a stopped framework is left stopped.
   */
  private async installAndStart(): Promise<Started | undefined> {
    const { tablet, guard, staged } = this;
    const { progress, radio, reboots } = this.options;
    const { owner } = tablet.store;
    const starts = radio !== null && (owner.needsRadio || !reboots);
    const startMs = tablet.deadlines[owner.startDeadline];
    const cleansUp = radio === null || (starts && owner.startRestores(radio));
    let seenBeforeCut: Parts<string> = {};
    const parts = await tablet
      .run(
        {
          copy: `gate=${guard.gate}; ok=; ${chain(staged !== undefined && copyScript(tablet, guard), 'ok=1')}`,
          gate: '[ -d $gate ]',
          quiet: radio !== null && `if ${ownerHasStarted(tablet)}; then ok=; false; fi`,
          rename: chain('[ "$ok" ]', staged !== undefined && renameScript(tablet, staged)),
          start: sequence(starts && owner.start(radio), cleansUp && guard.dismiss()),
          started: starts && awaitOwner(tablet, startMs, true),
          ...snapshotCommands(tablet),
        },
        {
          waitMs: startMs,
          onStart: (name) => name === 'start' && radio !== null && progress.step('start'),
          onCut: (seen) => (seenBeforeCut = seen),
        },
      )
      .catch(async (error: unknown) => {
        const { rename, start } = seenBeforeCut;
        if (rename?.exitCode !== 0 || !start || this.whyNotInstalled(seenBeforeCut)) throw error;
        await this.reconnectAfterUsbDrop(error);
        return undefined;
      });
    this.isCleanedUp = cleansUp;
    if (!parts) return undefined;
    const refusal = this.whyNotInstalled(parts);
    if (refusal) throw new NotApplied(refusal);
    if (parts.rename?.exitCode !== 0)
      throw commandFailed('replace the store', parts.rename?.text ?? '');
    return { snapshot: toSnapshot(tablet, parts), hasStarted: !parts.started?.exitCode };
  }

  /** When its boot completes, Android leaves file-transfer mode, and USB drops (UsbDeviceManager). */
  private async reconnectAfterUsbDrop(error: unknown): Promise<void> {
    const { tablet } = this;
    if (!hasCode(error, 'CONNECTION_LOST')) throw error;
    this.options.progress.step('reconnect');
    if (!(await reconnect(tablet, this.options.station, tablet.deadlines.reconnect))) throw error;
  }

  private whyNotInstalled({ gate, quiet, copy }: Parts<string>): WifleetError | undefined {
    if (gate?.exitCode !== 0) {
      return new WifleetError(
        'WRITE_EXPIRED',
        'The write took so long that the tablet woke itself, so nothing was written. Try a faster hub, or raise WIFLEET_TIMEOUT_SCALE.',
      );
    }
    if (quiet?.exitCode) return this.notQuiet('was started again during the write');
    return copy?.exitCode === 0 ? undefined : commandFailed('copy the new store', copy?.text ?? '');
  }

  private notQuiet(what: string): WifleetError {
    const { name } = this.tablet.store.owner;
    const message = `${name} ${what}, so nothing was written. Restart the tablet, leave it alone, and run this again.`;
    return new WifleetError('QUIET_FAILED', message);
  }
}
