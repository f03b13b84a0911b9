import { CHECK_TABLET_FIRST } from '../adb/attachment.js';
import { type StationScan, toStationView } from '../adb/stations.service.js';
import { LOCAL_STATION } from '../common/settings.js';
import { plural } from '../common/text.js';
import type { Check } from './check.js';

const PLUG_IN = `None is attached. Plug one in, with USB debugging on. ${CHECK_TABLET_FIRST}`;
const DRIVER_ADVICE =
  "Windows needs a USB driver for each model. Look in Device Manager for the tablet with a warning sign, and install its maker's ADB driver or the Google USB Driver: https://developer.android.com/studio/run/oem-usb";
const CONTROLLER_ADVICE =
  'the USB controller is full: use powered hubs of about 7 tablets, one hub to a controller. A host with four controllers serves about 28; add a station for more.';

export function checkStations(scans: readonly StationScan[]): Check[] {
  return scans.flatMap((scan): Check[] => {
    const { name, address, tablets, error, warning } = toStationView(scan);
    const subject = `adb, station ${name}`;
    const isOptional = name === LOCAL_STATION && scans.length > 1;
    const health: Check = error
      ? { subject, status: isOptional ? 'warning' : 'failed', ...error }
      : { subject, status: 'ok', message: `${address} lists ${plural(tablets, 'tablet')}` };
    if (!warning) return [health];
    const cure = { code: 'use-tunnel', value: address } as const;
    return [health, { subject, status: 'warning', message: warning, cure }];
  });
}

/** Why a tablet that is plugged in may not be listed. */
export function checkUsb(listed: number, platform: NodeJS.Platform): Check {
  const onWindows = platform === 'win32';
  if (listed === 0) {
    const message = onWindows ? `${PLUG_IN} If it still does not show: ${DRIVER_ADVICE}` : PLUG_IN;
    return { subject: 'tablets', status: 'warning', message };
  }
  const message = onWindows
    ? `If a tablet is not listed, unlock it first. If a model is never listed: ${DRIVER_ADVICE} If only the last to be plugged in are missing, ${CONTROLLER_ADVICE}`
    : `If a tablet is not listed, unlock it first. If only the last to be plugged in are missing, ${CONTROLLER_ADVICE}`;
  return { subject: 'USB', status: 'note', message };
}
