import type { Failure } from '../common/errors.js';
import { isLoopback } from '../common/loopback.js';
import type { ListedDevice } from './listing.js';

/** A device as an adb server lists it. */
export interface Attachment {
  /** Whose `local` the station is, where several computers share the database. */
  host: string | null;
  station: string;
  /** adb's name for it: the USB serial, or host:port. */
  address: string;
  /** adb's word, such as `device`, `recovery` or `unauthorized`. */
  state: string;
  /** Without `usb:`, whichever way adb prints it. */
  usbPath: string | null;
  model: string;
  transportId: string | null;
  /** Another device on the station has the same address. */
  sharesAddress: boolean;
  /** The transport ids of those others. */
  twinIds: (string | null)[];
  /** Tells it from everything else that is attached. With a port, it lasts through a replug. */
  place: string;
  /** The words by which adb picks this device and no other. */
  selector: string;
}

export function toAttachments(
  { host, station }: Pick<Attachment, 'host' | 'station'>,
  devices: readonly ListedDevice[],
): Attachment[] {
  return devices.map((device) => {
    const { address, state, devicePath, model, transportId } = device;
    const twins = devices.filter((other) => other !== device && other.address === address);
    const sharesAddress = twins.length > 0;
    const usbPath = devicePath?.replace(/^usb:/, '') ?? null;
    const port = usbPath ?? (sharesAddress ? transportId : null);
    return {
      host,
      station,
      address,
      state,
      usbPath,
      model,
      transportId,
      sharesAddress,
      twinIds: twins.map((twin) => twin.transportId),
      place: `${station}/${address}${port ? `@${port}` : ''}`,
      selector: selectorOf(device, twins),
    };
  });
}

/** Transport ids come last: a restarted server reuses them. */
function selectorOf(
  { address, devicePath, transportId }: ListedDevice,
  twins: readonly ListedDevice[],
): string {
  // An empty serial is listed under a label, and bytes that are not UTF-8 cannot be sent back.
  const isExact = address !== '(no serial number)' && !address.includes('\ufffd');
  if (isExact && twins.length === 0) return `transport:${address}`;
  // adb takes a port only as it printed it, and refuses one that it lists twice.
  const isPortUnique = devicePath && twins.every((twin) => twin.devicePath !== devicePath);
  return isPortUnique ? `transport:${devicePath}` : `transport-id:${transportId ?? ''}`;
}

/** A new state or transport is a new plugging-in, however quick it was. */
export function pluggingKey({ place, state, transportId }: Attachment): string {
  return `${place} ${state} ${transportId ?? ''}`;
}

export function transportRequest({ selector }: Attachment): string {
  return `host:${selector}`;
}

/** Whether adb says where it is plugged in, by a USB port or a TCP one. Windows names no USB port. */
export function hasPort({ address, usbPath }: Attachment): boolean {
  return usbPath !== null || /:\d+$/.test(address);
}

export function runsOverNetwork({ address, usbPath }: Attachment): boolean {
  if (usbPath) return false;
  const host = /^(.+):\d+$/.exec(address)?.[1];
  return host ? !isLoopback(host) : /\._adb[\w-]*\._tcp/.test(address);
}

/** Why adb cannot run commands on a device in this state, if it cannot. */
export function stateProblem(state: string): Failure | undefined {
  switch (state) {
    case 'device':
    case 'recovery':
      return undefined;
    case 'unauthorized':
    case 'authorizing':
      return {
        code: 'UNAUTHORIZED',
        message:
          'The tablet does not trust this computer yet. Unlock it, tick "Always allow" on the USB debugging prompt and tap Allow.',
      };
    case 'no permissions':
      return {
        code: 'NO_PERMISSIONS',
        message:
          "This user may not open the tablet's USB port. Install Android's udev rules, join the plugdev group and plug it in again.",
      };
    case 'offline':
    case 'connecting':
      return {
        code: 'OFFLINE',
        message: 'adb lists the tablet as offline. Plug it in again, or try another cable or hub.',
      };
    case 'detached':
    case 'unknown':
      return {
        code: 'OFFLINE',
        message:
          'adb sees the tablet and is not connected to it. Plug it in again, or run "adb attach".',
      };
    default:
      return {
        code: 'WRONG_MODE',
        message: `The tablet is in ${state} mode. Start Android, or TWRP with /data mounted.`,
      };
  }
}
