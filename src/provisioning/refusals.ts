import { diskFull } from '../adb/adb-call.js';
import { runsOverNetwork } from '../adb/attachment.js';
import type { Snapshot } from '../android/read/snapshot.js';
import type { AndroidTablet } from '../android/tablet.js';
import { WifleetError } from '../common/errors.js';
import type { Inspection } from '../audit/drift.service.js';
import { whyOnlyAudited } from '../audit/warnings.js';
import type { TabletRun } from '../runs/tablet-run.js';

// Room for the staged copies, and for Android to start and save again.
const MIN_FREE_BYTES = 16 * 1024 * 1024;

/** Refuses, before any change, a tablet that a write would be unsafe on. */
export function refuseUnsafeWrite(tablet: AndroidTablet, { freeBytes }: Snapshot): void {
  const { attachment } = tablet.link;
  const tooNew = whyOnlyAudited(tablet);
  if (tooNew) throw new WifleetError('ANDROID_UNSUPPORTED', tooNew);
  if (runsOverNetwork(attachment)) {
    throw new WifleetError(
      'LINK_OVER_WIFI',
      `adb reaches the tablet over the network (${attachment.address}), and changing its Wi-Fi could cut that link halfway. Attach it by USB.`,
    );
  }
  if (freeBytes !== null && freeBytes < MIN_FREE_BYTES) throw diskFull();
}

export function refusePruningAll({ catalogue, record }: TabletRun): void {
  if (catalogue.wantedFor(record.groups).networks.length > 0) return;
  const cure = catalogue.bySsid.size === 0 ? 'Import your networks first.' : 'Check its groups.';
  throw new WifleetError(
    'CONFLICT',
    `The tablet gets no network, so pruning would erase all that it has. ${cure}`,
  );
}

/** Up to Android 11, one bad entry that the edit leaves in place would cost every network. */
export async function refuseFatalStore(
  tablet: AndroidTablet,
  { snapshot, edit }: Inspection,
): Promise<void> {
  const document = await tablet.parse(snapshot.bytes);
  // A vendor may have keys of its own, so a store that Android has loaded is sound.
  if (snapshot.loaded?.count) return;
  const defect = document.fatalDefect && (await tablet.parse(document.edit(edit))).fatalDefect;
  if (!defect) return;
  throw new WifleetError(
    'STORE_UNPARSEABLE',
    `Android would load no network from this store: ${defect}. Nothing was written. Remove the tablet's own networks with --prune, or roll it back.`,
  );
}

/** `what` is a sentence without its full stop. */
export function needsRoot(what: string, cure = 'Root it with Magisk for that.'): WifleetError {
  return new WifleetError('ROOT_NEEDED', `${what}, because it is worked on without root. ${cure}`);
}

export function shellMayNotAdd({ probe }: AndroidTablet): WifleetError {
  if (probe.root instanceof WifleetError && probe.root.code !== 'ROOT_MISSING') return probe.root;
  return new WifleetError(
    'SHELL_CANNOT_ADD',
    `Android ${probe.build.release} on this tablet lets only root add networks; as a rule, 11, 12, 15 and 16 need no root. Update the tablet, or root it with Magisk.`,
  );
}

/** Without root the store is out of reach, and with it the backup that makes these safe. */
export function refuseWithoutRoot({ tablet, run }: TabletRun): void {
  const { prune, reboot, method } = run.order.options;
  if (tablet.root) return;
  if (prune)
    throw needsRoot(
      'It cannot be backed up, and so is not pruned',
      'Run this again without removing other networks (--prune), or root it with Magisk.',
    );
  if (reboot === true || method === 'store') throw needsRoot('Its store cannot be replaced');
}
