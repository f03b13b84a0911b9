import { diskFull } from '../adb/adb-call.js';
import { runsOverNetwork } from '../adb/attachment.js';
import type { Snapshot } from '../android/snapshot.js';
import type { AndroidTablet } from '../android/tablet.js';
import { WifleetError } from '../common/errors.js';
import type { TabletRun } from '../runs/tablet-run.js';

// Room for the staged copies, and for Android to start and save again.
const MIN_FREE_BYTES = 16 * 1024 * 1024;

/** Refuses, before any change, a tablet that a write would be unsafe on. */
export function refuseUnsafeWrite(tablet: AndroidTablet, { freeBytes }: Snapshot): void {
  const { attachment } = tablet.link;
  if (runsOverNetwork(attachment)) {
    throw new WifleetError(
      'LINK_OVER_WIFI',
      `adb reaches the tablet over the network (${attachment.address}), and stopping its Wi-Fi would cut that link halfway. Attach it by USB.`,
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
