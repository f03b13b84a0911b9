// Why a tablet that used to trust this computer shows the USB debugging prompt again.
import { ALLOW_DEBUGGING, type Attachment } from '../../adb/attachment.js';
import type { StationScan } from '../../adb/stations.service.js';
import type { Failure } from '../../common/errors.js';
import { androidHas } from '../../wifi/android-versions.js';
import type { TabletSummary } from '../tablet-record.js';

type KnownTablet = Pick<TabletSummary, 'reportedSerial' | 'api'>;

/** `undefined` unless the tablet asks for authorization and a run has reached it before. */
export function explainUnauthorized(
  attachment: Attachment,
  scans: readonly StationScan[],
  known: readonly KnownTablet[],
): Failure | undefined {
  const recordIfAsking = ({ state, address }: Attachment): KnownTablet | undefined =>
    state === 'unauthorized'
      ? known.find(({ reportedSerial, api }) => reportedSerial === address && api > 0)
      : undefined;
  const record = recordIfAsking(attachment);
  if (!record) return undefined;
  // Each adb server has a key of its own.
  const neighbours = scans.find(({ station }) => station.address.name === attachment.station);
  const asking = neighbours?.attachments.filter(recordIfAsking).length ?? 1;
  const sentences = [
    'The tablet no longer trusts this computer.',
    ALLOW_DEBUGGING,
    androidHas(record.api, 'adbTrustExpires') &&
      `Android forgets "Always allow" after 7 days without a connection. ${howToStopExpiry(record.api)}`,
    asking > 1 &&
      `${asking} known tablets ask at once, so adb's key may have changed. Each account on each computer has its own, in .android/adbkey: go back to the account that set them up, or copy its key.`,
  ];
  return { code: 'UNAUTHORIZED', message: sentences.filter(Boolean).join(' ') };
}

export function howToStopExpiry(api: number): string {
  return androidHas(api, 'adbExpirySwitch')
    ? 'To prevent that, turn on "Disable adb authorization timeout" in the developer options.'
    : 'Android 10 has no "Disable adb authorization timeout" in its developer options. To prevent that, run "adb shell settings put global adb_allowed_connection_time 0".';
}
