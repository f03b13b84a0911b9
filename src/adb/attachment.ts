import type { Failure } from '../common/errors.js';
import { isLoopback } from '../common/loopback.js';

/** A device as an adb server lists it. */
export interface Attachment {
  station: string;
  /** adb's name for it: the USB serial, or host:port. */
  address: string;
  /** adb's word, such as `device`, `recovery` or `unauthorized`. */
  state: string;
  usbPath: string | null;
  model: string;
  transportId: string | null;
  /** Another device on the station has the same address. */
  sharesAddress: boolean;
  /** Tells it from everything else that is attached, and lasts through a replug. */
  place: string;
}

/** adbkit's own type promises fields that adb leaves out, and lacks several states. */
interface ListedDevice {
  id: string;
  type: string;
  path?: string;
  model?: string;
  transportId?: string;
}

export function toAttachments(station: string, devices: readonly ListedDevice[]): Attachment[] {
  return devices.map((device) => {
    const usbPath = device.path?.replace(/^usb:/, '') ?? null;
    const transportId = device.transportId ?? null;
    const sharesAddress = devices.some((other) => other !== device && other.id === device.id);
    const port = usbPath ?? (sharesAddress ? transportId : null);
    return {
      station,
      address: device.id,
      state: device.type.startsWith('no permissions') ? 'no permissions' : device.type,
      usbPath,
      model: device.model?.replaceAll('_', ' ') ?? '',
      transportId,
      sharesAddress,
      place: `${station}/${device.id}${port ? `@${port}` : ''}`,
    };
  });
}

/** A new state or transport is a new plugging-in, however quick it was. */
export function pluggingKey({ place, state, transportId }: Attachment): string {
  return `${place} ${state} ${transportId ?? ''}`;
}

/** The request that picks this device. Transport ids come last: a restarted server reuses them. */
export function transportRequest(attachment: Attachment): string {
  const { address, usbPath, transportId, sharesAddress } = attachment;
  if (!sharesAddress && !address.startsWith('(')) return `host:transport:${address}`;
  return usbPath ? `host:transport:usb:${usbPath}` : `host:transport-id:${transportId ?? ''}`;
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
    default:
      return {
        code: 'WRONG_MODE',
        message: `The tablet is in ${state} mode. Start Android, or TWRP with /data mounted.`,
      };
  }
}
