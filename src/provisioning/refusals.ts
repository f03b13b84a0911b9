// The guards that refuse a tablet before anything on it has changed.
import { diskFull } from '../adb/adb-call.js';
import { runsOverNetwork } from '../adb/attachment.js';
import { describeCap } from '../android/network-cap.js';
import type { Snapshot } from '../android/read/snapshot.js';
import type { AndroidTablet } from '../android/tablet.js';
import { namesAreMasked } from '../audit/read-tablet.js';
import { whyOnlyAudited } from '../audit/warnings.js';
import type { Cure } from '../common/cures.js';
import { WifleetError } from '../common/errors.js';
import type { TabletRun } from '../runs/tablet-run.js';
import type { Plan } from './plan.js';

// Room for the staged copies, and for Android to start and save again.
const MIN_FREE_BYTES = 16 * 1024 * 1024;

/** Why a tablet is not written at all, if it is out of service. */
export function whyOutOfService({ state, record }: TabletRun): WifleetError | undefined {
  const { lifecycle } = state.current;
  if (lifecycle === 'active') return undefined;
  const cure: Cure = { code: 'reinstate', tablet: record.serial };
  return lifecycle === 'lost'
    ? new WifleetError('TABLET_LOST', 'It is marked as lost, so it is not written.', { cure })
    : new WifleetError('TABLET_RETIRED', 'It is retired, so it gets no networks.', { cure });
}

export function refuseImpossibleOptions({ tablet, catalogue, wanted, run }: TabletRun): void {
  const { prune, reboot, method } = run.order.options;
  // Without root the store is out of reach, and with it the backup that makes these safe.
  if (!tablet.access.seesFiles) {
    if (prune)
      throw needsRoot('It cannot be backed up, and so is not pruned', { code: 'do-not-prune' });
    if (reboot === true || method === 'store') throw needsRoot('Its store cannot be replaced');
  }
  if (!prune || wanted.networks.length > 0) return;
  const cure = catalogue.bySsid.size === 0 ? 'Import your networks first.' : 'Check its groups.';
  throw new WifleetError(
    'CONFLICT',
    `The tablet gets no network, so pruning would erase all that it has. ${cure}`,
  );
}

export async function refuseUnsafePlan(tablet: AndroidTablet, plan: Plan): Promise<void> {
  const { snapshot, edit, cap, live } = plan;
  // The shell user may always forget a network.
  if (!snapshot.store && !snapshot.addNetworkFlags && edit.put.length > 0)
    throw shellMayNotAdd(tablet);
  refuseUnsafeWrite(tablet, snapshot);
  if (plan.method === 'live' && cap && live && live.peakCount > cap.limit) {
    throw new WifleetError(
      'TOO_MANY_NETWORKS',
      `${describeCap(cap)}, and this would give it ${live.peakCount}. Android would delete others to make room, and without root nothing could put them back, so nothing was written.`,
      { cure: { code: 'use-groups' } },
    );
  }

  // A vendor may have keys of its own, so a store that Android has loaded is sound.
  if (!snapshot.store || snapshot.loaded?.count) return;
  // Up to Android 11, one bad entry that the edit leaves in place would cost every network.
  const document = await tablet.parse(snapshot.store.bytes);
  const defect = document.fatalDefect && (await tablet.parse(document.edit(edit))).fatalDefect;
  if (!defect) return;
  throw new WifleetError(
    'STORE_UNPARSEABLE',
    `Android would load no network from this store: ${defect}. Nothing was written.`,
    { cure: { code: 'prune-or-roll-back' } },
  );
}

/** Refuses a tablet that any write would be unsafe on. */
export function refuseUnsafeWrite(tablet: AndroidTablet, { freeBytes, list }: Snapshot): void {
  const { attachment } = tablet.link;
  const tooNew = whyOnlyAudited(tablet);
  if (tooNew) throw new WifleetError('ANDROID_UNSUPPORTED', tooNew);
  if (list === 'masked') throw namesAreMasked();
  if (runsOverNetwork(attachment)) {
    throw new WifleetError(
      'LINK_OVER_WIFI',
      `adb reaches the tablet over the network (${attachment.address}), and changing its Wi-Fi could cut that link halfway. Attach it by USB.`,
    );
  }
  if (freeBytes !== null && freeBytes < MIN_FREE_BYTES) throw diskFull();
}

/** `what` is a sentence without its full stop. */
export function needsRoot(what: string, cure?: Cure): WifleetError {
  const message = `${what}, because it is worked on without root. Root it with Magisk for that.`;
  return new WifleetError('ROOT_NEEDED', message, { cure });
}

export function shellMayNotAdd({ probe }: AndroidTablet): WifleetError {
  if (probe.root instanceof WifleetError && probe.root.code !== 'ROOT_MISSING') return probe.root;
  return new WifleetError(
    'SHELL_CANNOT_ADD',
    `Android ${probe.build.release} on this tablet lets only root add networks; as a rule, 11, 12, 15 and 16 need no root. Update the tablet, or root it with Magisk.`,
  );
}
