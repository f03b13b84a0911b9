import { type Attachment, hasPort } from '../../adb/attachment.js';
import type { Station } from '../../adb/station.js';
import type { Build } from '../../android/read/build-info.js';
import type { Failure } from '../../common/errors.js';

/** An attached device, and what it says of itself. */
export interface Presence {
  station: Station;
  attachment: Attachment;
  build?: Build;
  /** Asked for only where nothing else tells known tablets apart. */
  hardwareId?: string | null;
  failure?: Failure;
}

/** Whether only its storage chip can say which of the known tablets with its serial a device is. */
export function needsHardwareId({ attachment }: Presence, namesakes: number): boolean {
  return !hasPort(attachment) && namesakes > (attachment.sharesAddress ? 0 : 1);
}
