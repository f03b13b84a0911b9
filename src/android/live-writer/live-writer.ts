import { fixedDelay } from '../../common/deadlines.js';
import { WifleetError } from '../../common/errors.js';
import { newId } from '../../common/ids.js';
import { pauseFor } from '../../common/poll.js';
import { nameSome } from '../../common/text.js';
import { androidHas } from '../../wifi/android-versions.js';
import { type Ssid, ssidLabel } from '../../wifi/ssid.js';
import { meaningOf } from '../../wifi/store-document.js';
import type { ListedNetwork } from '../read/dump/entry.js';
import { dumpCommand, parseWifiDump } from '../read/dumpsys.js';
import { FRAMEWORK_PID, type Snapshot, snapshotCommands, toSnapshot } from '../read/snapshot.js';
import { commandFailed } from '../shell/root.js';
import { chain, type Parts, sequence, startSection, waitUntil } from '../shell/script.js';
import { md5Of, SHELL_ID, STAGING_PREFIX } from '../shell/staging.js';
import type { AndroidTablet } from '../tablet.js';
import { type Check, verify } from '../verify.js';
import { type Applied, type Edit, NotApplied, type WriteProgress, type Writer } from '../writer.js';
import {
  AWAIT_QUEUE,
  capShownBy,
  CHANGE_PART,
  changeLines,
  changesFile,
  outputOf,
} from './changes-file.js';
import {
  type LivePlan,
  type PlannedChange,
  planLiveChanges,
  withFlagTurnedOver,
} from './live-changes.js';

interface FileResult {
  snapshot: Snapshot;
  /** What each section of the file printed. It may quote a secret. */
  parts: Parts<string>;
}

const REMOVE_STAGING = `rm -rf ${STAGING_PREFIX}*`;
const UNUSED_FILE_NAPS = 30;
/** Android waits up to 500 ms for each save, and lists every network after it. */
const MS_FOR_A_CHANGE = 1500;

/** The live method: ask a running Android to make each change, so that nothing restarts. */
export class LiveWriter implements Writer<Edit> {
  readonly method = 'live';
  private staging = '';
  private fileHash = '';
  private plan: Pick<LivePlan, 'changes' | 'leftOut'> = { changes: [], leftOut: [] };
  private isCleanedUp = false;

  constructor(
    private readonly tablet: AndroidTablet,
    private readonly before: Snapshot,
    private readonly progress: WriteProgress,
  ) {}

  /** Stops what an earlier run may still be applying, and makes a private folder. */
  async prepare(): Promise<Snapshot> {
    const folder = (this.staging = STAGING_PREFIX + newId());
    this.isCleanedUp = false;
    // If the cable is pulled before the file is run, the secrets do not stay on the tablet.
    const removeIfUnused = sequence(
      'exec </dev/null >/dev/null 2>&1',
      `n=0; while [ -d ${folder} ] && [ $((n+=1)) -le ${UNUSED_FILE_NAPS} ]; do sleep 2; done`,
      `[ -e ${folder}/begun ] || rm -rf ${folder}`,
    );
    const { prepare } = await this.tablet.run({
      prepare: chain(
        `{ ${REMOVE_STAGING}; umask 077; }`,
        `mkdir ${folder}`,
        this.before.store !== null && `chown ${SHELL_ID}:${SHELL_ID} ${folder}`,
        `{ (${removeIfUnused}) & }`,
      ),
    });
    if (prepare?.exitCode !== 0) throw commandFailed('make a staging folder', prepare?.text ?? '');
    return this.before;
  }

  async stage(edit: Edit): Promise<void> {
    this.plan = planLiveChanges(this.tablet.api, edit, this.before);
    const watchesCap = this.before.toldCap === undefined;
    const file = changesFile([...changeLines(this.plan.changes, watchesCap), AWAIT_QUEUE]);
    await this.progress.push(file.length, (onProgress) => this.push(file, onProgress));
  }

  async apply(check: Check): Promise<Applied> {
    const { tablet, before, progress } = this;
    const { changes, leftOut } = this.plan;
    let begun = 0;
    progress.applied(begun, changes.length);
    const result = await this.runFile(changes.length, () =>
      progress.applied(++begun, changes.length),
    );
    if (result instanceof WifleetError) throw new NotApplied(result);

    const outputs = changes.map((_, position) => outputOf(result.parts, position));
    const cutAt = outputs.findIndex((output) => capShownBy(output) !== undefined);
    const seenCap = capShownBy(outputs[cutAt] ?? '');
    if (cutAt >= 0) progress.applied(cutAt + 1, changes.length);
    progress.step('verify');
    const doubtful = changes.filter(
      ({ isUnseen }, position) => isUnseen && !/^Save successful/m.test(outputs[position] ?? ''),
    );
    const saves =
      before.store === null && seenCap === undefined
        ? await this.confirmSaves(doubtful, result.snapshot)
        : { snapshot: result.snapshot, unconfirmed: before.store ? [] : ssidsOf(doubtful) };

    const { bufferedSave, settledList, pendingList } = tablet.deadlines;
    const { snapshot, problem } = await verify(tablet, {
      check: async (latest) => (await check(latest)) ?? this.whatWasNotKept(latest),
      first: saves.snapshot,
      before,
      extras: { live: before.store === null },
      // Android is known to be running, so a silent list only means that it is busy.
      startMs: pendingList,
      settleMs: before.store ? bufferedSave : settledList,
    });
    // Without root the store cannot be watched, and a tablet that lost power now would lose the change.
    const isQueued = outputs.some((output, at) => changes[at]?.isNewEntry && output === '');
    if (before.store === null && (isQueued || androidHas(tablet.api, 'queuesAdds')))
      await pauseFor(fixedDelay(tablet.deadlines, 'bufferedSave'));

    const { unconfirmed } = saves;
    const worstProblem =
      (seenCap !== undefined && this.describeCut(seenCap, changes.slice(0, cutAt), snapshot)) ||
      (leftOut.length > 0 &&
        `${names(leftOut)} was left out, because writing it would change auto-connect on the tablet's own network of the same name, which has to be forgotten on the tablet first`) ||
      problem ||
      (unconfirmed.length > 0 && `Android did not confirm the password of ${names(unconfirmed)}`);
    if (!worstProblem) return { snapshot };
    return {
      snapshot,
      problem: worstProblem,
      seenCap,
      unconfirmed: [...unconfirmed, ...leftOut],
      isUntouched: await this.isUntouched(snapshot),
    };
  }

  async cleanUp(): Promise<void> {
    if (!this.isCleanedUp) await this.tablet.run({ tidy: REMOVE_STAGING });
    this.isCleanedUp = true;
  }

  private async push(file: Buffer, onProgress: (sent: number) => void): Promise<void> {
    this.fileHash = md5Of(file);
    const timeoutMs = this.tablet.deadlines.push;
    await this.tablet.link.push(file, `${this.staging}/changes`, { timeoutMs, onProgress });
  }

  /** Runs the pushed file, waits for Android to save, and looks. It returns why, if the file was not run. */
  private async runFile(count: number, onChange: () => void): Promise<FileResult | WifleetError> {
    const { tablet, before } = this;
    const { bufferedSave } = tablet.deadlines;
    const storeHash = `$(md5sum ${tablet.storePath} 2>&1)`;
    const isIntact = `{ [ "\${h%% *}" = ${this.fileHash} ] || ! echo the bytes differ; }`;
    const pid = before.frameworkPid.replace(/[^\d ]/g, '');
    const seesStore = before.store !== null;
    const parts = await tablet.run<string>(
      {
        file: `s=${this.staging}; c=$s/changes; ok=; ${chain('h=$(md5sum $c)', isIntact, 'ok=1')}`,
        ids: `[ "$(${FRAMEWORK_PID})" = "${pid}" ] || { ok=; false; }`,
        before: seesStore && `h=${storeHash}`,
        apply: '[ "$ok" ] && echo >$s/begun && . $c',
        tidy: 'rm -rf $s',
        saved:
          seesStore &&
          `[ "$ok" ] && ${waitUntil(`[ "${storeHash}" != "$h" ]`, bufferedSave, tablet.api)}`,
        ...snapshotCommands(tablet, { live: !seesStore }),
      },
      {
        waitMs: bufferedSave + count * MS_FOR_A_CHANGE,
        onStart: (name) => name.startsWith(CHANGE_PART) && onChange(),
      },
    );
    this.isCleanedUp = true;
    if (parts.file?.exitCode !== 0)
      return commandFailed('read the pushed changes', parts.file?.text ?? '');
    if (parts.ids?.exitCode !== 0) {
      return new WifleetError(
        'ANDROID_NOT_RUNNING',
        'Android restarted during the run. Let the tablet finish starting, and run this again.',
      );
    }
    return { snapshot: toSnapshot(tablet, parts), parts };
  }

  /**
   * Without root a new password shows nowhere, and from Android 15 nothing says "Save successful". So
   * the network is saved again with a flag turned over, which does show, and once more as it should be.
   */
  private async confirmSaves(
    doubtful: PlannedChange[],
    snapshot: Snapshot,
  ): Promise<{ snapshot: Snapshot; unconfirmed: Ssid[] }> {
    const { api, deadlines } = this.tablet;
    const trials = doubtful.flatMap((change) => {
      const [entry] = entriesFor(change, snapshot);
      const flag = entry && this.flagToTurn(entry);
      return entry && flag ? [{ change, entry, flag }] : [];
    });
    if (trials.length === 0) return { snapshot, unconfirmed: ssidsOf(doubtful) };

    const turned = trials.map(({ change, flag }) => ({ add: withFlagTurnedOver(change, flag) }));
    const lines = [
      ...changeLines(turned, false),
      sequence(AWAIT_QUEUE, startSection('turned'), dumpCommand(api, deadlines.dump)),
      ...changeLines(
        trials.map(({ change }) => change),
        false,
      ),
      AWAIT_QUEUE,
    ];
    await this.prepare();
    await this.push(changesFile(lines), () => undefined);
    const result = await this.runFile(2 * trials.length, () => undefined);
    if (result instanceof WifleetError) throw result;

    const dump = parseWifiDump(result.parts.turned?.text ?? '');
    const shown = trials.filter(({ change, entry }) =>
      entriesFor(change, { dump }).some(
        ({ hidden, autoJoin }) => hidden !== entry.hidden || autoJoin !== entry.autoJoin,
      ),
    );
    const confirmed = new Set(shown.map(({ change }) => change));
    const unconfirmed = ssidsOf(doubtful.filter((change) => !confirmed.has(change)));
    return { snapshot: result.snapshot, unconfirmed };
  }

  /**
   * Turning `hidden` over counts as new credentials, and would drop a connection. Auto-join does not,
   * but only from Android 15 does it travel in the same save as the password.
   */
  private flagToTurn({ isCurrent, id }: ListedNetwork): string | undefined {
    const { tablet, before } = this;
    const isConnected =
      isCurrent || before.dump?.networks.some((one) => one.id === id && one.isCurrent);
    if (isConnected) return androidHas(tablet.api, 'autoJoinHitsNamesakes') ? undefined : '-d';
    return before.addNetworkFlags?.has('-h') ? '-h' : undefined;
  }

  private forgottenIds(): Set<number> {
    return new Set(
      this.plan.changes.flatMap(({ forget = [], forgetAfter = [] }) => [...forget, ...forgetAfter]),
    );
  }

  private describeCut(cap: number, made: PlannedChange[], { dump }: Snapshot): string {
    const forgotten = this.forgottenIds();
    const remaining = new Set(dump?.networks.map(({ id }) => id));
    const old = (this.before.dump?.networks ?? []).filter(
      ({ id }) => !remaining.has(id) && !forgotten.has(id),
    );
    const added = ssidsOf(made).filter((ssid) => dump?.named(ssid).length === 0);
    const lost = [...new Set([...old.map(({ ssid }) => ssid), ...added])];
    return `the tablet keeps only ${cap} networks, and Android deleted ${names(lost)} to make room, so wifleet stopped`;
  }

  /** What the diff cannot see: an old entry that is still there, or a MAC address that became random. */
  private async whatWasNotKept({ dump, store }: Snapshot): Promise<string | undefined> {
    const forgotten = this.forgottenIds();
    const stayed = this.before.dump?.networks.find(
      ({ id, ssid }) => forgotten.has(id) && dump?.named(ssid).some((now) => now.id === id),
    );
    if (stayed) return `Android did not forget ${names([stayed.ssid])}`;

    const entries = store ? await this.tablet.networksIn(store) : (dump?.networks ?? []);
    const random = new Set(
      entries.filter((one) => one.macRandomizationSetting).map((one) => one.ssid + one.security),
    );
    const wrong = this.plan.changes.filter(
      ({ network, wantsDeviceMac }) =>
        wantsDeviceMac && network && random.has(network.ssid + network.security),
    );
    return wrong.length > 0 ? `${names(ssidsOf(wrong))} got a random MAC address` : undefined;
  }

  private async isUntouched(after: Snapshot): Promise<boolean> {
    const describe = async ({ store, dump }: Snapshot): Promise<string> => {
      const stored = store ? await this.tablet.networksIn(store) : [];
      return [
        ...stored.map((entry) => meaningOf(entry) + JSON.stringify(entry.options)),
        ...(dump?.networks.map(({ id, hidden }) => `${id} ${hidden}`) ?? []),
      ]
        .sort()
        .join();
    };
    return after.loaded !== null && (await describe(this.before)) === (await describe(after));
  }
}

function entriesFor({ network }: PlannedChange, { dump }: Pick<Snapshot, 'dump'>): ListedNetwork[] {
  const named = network && dump?.named(network.ssid);
  return named?.filter(({ security }) => security === network?.security) ?? [];
}

function ssidsOf(changes: readonly PlannedChange[]): Ssid[] {
  return changes.flatMap(({ network }) => network?.ssid ?? []);
}

function names(ssids: readonly Ssid[]): string {
  return nameSome(ssids.map(ssidLabel));
}
