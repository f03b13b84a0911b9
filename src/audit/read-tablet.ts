// Reads a tablet and diffs it, in the way that our access to it allows.
import { type NotYet, settle } from '../android/read/settle.js';
import { type Extras, type Snapshot, takeSnapshot } from '../android/read/snapshot.js';
import { waitUntil } from '../android/shell/script.js';
import { BOOT_COMPLETED } from '../android/stores/framework-owner.js';
import type { AndroidTablet } from '../android/tablet.js';
import { WifleetError } from '../common/errors.js';
import { type Comparison, diffNetworks, type FoundDiff } from '../wifi/diff.js';
import { diffList } from './diff-list.js';
import { permissionFindings } from './state-findings.js';

/** `mayBeStopped`: a run that was cut short may have left Android or its Wi-Fi stopped. */
export async function readTablet(
  tablet: AndroidTablet,
  asked: Extras,
  mayBeStopped: boolean,
): Promise<Snapshot> {
  const { access, probe, deadlines, api } = tablet;
  // Without root, what a tablet can hold depends on what `cmd wifi` offers.
  const extras = { live: !access.seesFiles, ...asked, radio: true, inventory: true };
  const { booted, frameworkStopped } = probe.build;
  const isWaitingInVain = !access.runsAndroid || (mayBeStopped && frameworkStopped);
  if (isWaitingInVain) return takeSnapshot(tablet, extras);

  const snapshot = await settle(tablet, {
    extras,
    first: booted ? await takeSnapshot(tablet, extras) : undefined,
    wait: !booted && waitUntil(BOOT_COMPLETED, deadlines.frameworkStart, api),
    notYet: (latest) => whyNotLoaded(tablet, latest),
  });
  if (snapshot.list === 'cut-off') throw dumpCutOff();
  if (!isRunning(tablet, snapshot) && !mayBeStopped) throw androidNotRunning();
  if (snapshot.list === 'masked' && !snapshot.store) throw namesAreMasked();
  return snapshot;
}

/** Diffs the tablet's store or, where that cannot be read, Android's list. */
export async function diffSnapshot(
  tablet: AndroidTablet,
  snapshot: Snapshot,
  comparison: Omit<Comparison, 'found'>,
): Promise<FoundDiff> {
  const { store } = snapshot;
  if (!store) return diffList(comparison, snapshot);
  const found = await tablet.networksIn(store);
  const diff = await diffNetworks({ ...comparison, found });
  diff.findings.unshift(...permissionFindings(tablet.store, store.file));
  return { ...diff, found };
}

/** Up to Android 7.1 the settings are proof enough, as the list says nothing while Wi-Fi is off. */
function isRunning({ store }: AndroidTablet, { radio, list }: Snapshot): boolean {
  return radio !== null && (list !== 'silent' || store.owner.needsRadio);
}

async function whyNotLoaded(
  tablet: AndroidTablet,
  snapshot: Snapshot,
): Promise<NotYet | undefined> {
  const { deadlines } = tablet;
  const { list, loaded, store } = snapshot;
  if (list === 'cut-off' || list === 'loading')
    return { why: list, patienceMs: deadlines.pendingList };
  if (!isRunning(tablet, snapshot)) return { why: 'silent', patienceMs: deadlines.radioStart };
  // From Android 8 the service answers with an empty list until the boot is complete.
  if (loaded?.count !== 0 || tablet.store.owner.needsRadio || !store) return undefined;
  const isFull = (await tablet.parse(store.bytes)).networks.some(({ defect }) => !defect);
  return isFull ? { why: 'empty', patienceMs: deadlines.pendingList } : undefined;
}

export function androidNotRunning(): WifleetError {
  return new WifleetError(
    'ANDROID_NOT_RUNNING',
    "Android's Wi-Fi service does not answer. Restart the tablet, unlock it, and run this again.",
  );
}

export function namesAreMasked(): WifleetError {
  return new WifleetError(
    'ANDROID_UNSUPPORTED',
    "This tablet's Android hides the names in its list of networks, as Huawei's EMUI 10.1 and later do. No write could be confirmed, so none is made. Set its networks by hand, or write them in TWRP.",
  );
}

function dumpCutOff(): WifleetError {
  return new WifleetError(
    'TIMEOUT',
    "Android's Wi-Fi service was cut off each time that it listed its networks. Restart the tablet, let it settle, and run this again.",
  );
}
