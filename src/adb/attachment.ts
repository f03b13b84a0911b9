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
  /** The addresses under which adb lists the same tablet again, by wireless debugging. */
  otherAddresses: string[];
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

export const ALLOW_DEBUGGING =
  'Unlock it, tick "Always allow" on the USB debugging prompt and tap Allow. If there is no Allow button, switch to the tablet\'s owner.';

/** Android 16's Advanced Protection cuts USB data while locked, and looks like a bad cable. */
export const CHECK_TABLET_FIRST =
  'If one is plugged in, unlock it and switch to its owner. On a Samsung, turn Auto Blocker off.';

/** adb 29 with libusb prints `usb:BUS:DEVICE`, and the device number changes at every plugging-in. */
const DEVICE_NUMBER = /^usb:\d+:\d+$/;

export function toAttachments(
  { host, station }: Pick<Attachment, 'host' | 'station'>,
  devices: readonly ListedDevice[],
): Attachment[] {
  return devices.map((device) => {
    const { address, state, devicePath, model, transportId } = device;
    const twins = devices.filter((other) => other !== device && other.address === address);
    const sharesAddress = twins.length > 0;
    const isPort = devicePath !== null && !DEVICE_NUMBER.test(devicePath);
    const usbPath = isPort ? devicePath.replace(/^usb:/, '') : null;
    const port = usbPath ?? (sharesAddress ? transportId : null);
    return {
      host,
      station,
      address,
      otherAddresses: [],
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

/** A new state or transport is a new plugging-in, however quick it was. A twin's arrival is not. */
export function pluggingKey({ station, address, usbPath, state, transportId }: Attachment): string {
  return JSON.stringify([station, address, usbPath, state, transportId]);
}

/** Every tablet passes through these states when it is plugged in, whether it trusts us or not. */
export function isHandshakeState(state: string): boolean {
  return state === 'offline' || state === 'authorizing' || state === 'connecting';
}

export function transportRequest({ selector }: Attachment): string {
  return `host:${selector}`;
}

/** Whether adb says where it is plugged in, by a USB port or a TCP one. Windows names no USB port. */
export function hasPort(attachment: Attachment): boolean {
  return attachment.usbPath !== null || hasTcpAddress(attachment);
}

export function hasTcpAddress({ address }: Attachment): boolean {
  return /:\d+$/.test(address);
}

/** A loopback address counts as a cable, as it is an emulator's or a forwarded USB port's. */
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
        message: `The tablet does not trust this computer yet. ${ALLOW_DEBUGGING}`,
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
        message:
          'adb lists the tablet as offline. Unlock it and plug it in again, or try another cable or hub.',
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
