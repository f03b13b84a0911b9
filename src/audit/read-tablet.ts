import { waitUntil } from '../android/shell/script.js';
import { type NotYet, settle } from '../android/read/settle.js';
import { type Extras, type Snapshot, takeSnapshot } from '../android/read/snapshot.js';
import { BOOT_COMPLETED } from '../android/stores/framework-owner.js';
import type { AndroidTablet } from '../android/tablet.js';
import { WifleetError } from '../common/errors.js';
import type { TabletRun } from '../runs/tablet-run.js';

/** Reads a tablet, and waits for one that is still starting. One that we left quiet is read as it is. */
export async function readTablet({ tablet, record }: TabletRun, asked: Extras): Promise<Snapshot> {
  const extras = { offer: !tablet.root, ...asked, radio: true, inventory: true };
  const { booted, frameworkStopped } = tablet.probe.build;
  const mayBeQuiet = Boolean(record.unfinished?.radio);
  if (tablet.inRecovery || (mayBeQuiet && frameworkStopped)) return takeSnapshot(tablet, extras);

  const snapshot = await settle(tablet, {
    extras,
    first: booted ? await takeSnapshot(tablet, extras) : undefined,
    wait: !booted && waitUntil(BOOT_COMPLETED, tablet.deadlines.frameworkStart, tablet.api),
    notYet: (latest) => whyNotLoaded(tablet, latest),
  });
  if (snapshot.list === 'cut-off') throw dumpCutOff();
  if (!isRunning(tablet, snapshot) && !mayBeQuiet) throw androidNotRunning();
  return snapshot;
}

/** Up to Android 7.1 the settings are proof enough, as the list says nothing while Wi-Fi is off. */
function isRunning({ store }: AndroidTablet, { radio, list }: Snapshot): boolean {
  return radio !== null && (list !== 'silent' || store.owner.needsRadio);
}

async function whyNotLoaded(
  tablet: AndroidTablet,
  snapshot: Snapshot,
): Promise<NotYet | undefined> {
  const { deadlines, store } = tablet;
  const { list, loaded, bytes } = snapshot;
  if (list === 'cut-off' || list === 'loading')
    return { why: list, patienceMs: deadlines.pendingList };
  if (!isRunning(tablet, snapshot)) return { why: 'silent', patienceMs: deadlines.radioStart };
  // From Android 8 the service answers with an empty list until the boot is complete.
  if (loaded?.count !== 0 || store.owner.needsRadio || !tablet.root) return undefined;
  const isFull = (await tablet.parse(bytes)).networks.some(({ defect }) => !defect);
  return isFull ? { why: 'empty', patienceMs: deadlines.pendingList } : undefined;
}

export function androidNotRunning(): WifleetError {
  return new WifleetError(
    'ANDROID_NOT_RUNNING',
    "Android's Wi-Fi service does not answer. Restart the tablet, unlock it, and run this again.",
  );
}

function dumpCutOff(): WifleetError {
  return new WifleetError(
    'TIMEOUT',
    "Android's Wi-Fi service was cut off each time that it listed its networks. Restart the tablet, let it settle, and run this again.",
  );
}
