// How the adb server lists and picks devices (transport.cpp).
import type { Device } from '../device.js';

/** How a release of adb prints a port: `usb:1-1.3`, `1-1.3`, as `usb:BUS:DEVICE`, or not at all. */
export type Listing = 'usb' | 'libusb' | 'libusb-29' | 'windows';

export interface Transport {
  id: number;
  listing: Listing;
  device: Device;
  address: string;
  /** A wireless link stays listed when the tablet has left the network. */
  isOffline?: boolean;
}

/** A request that the server answers with FAIL. */
export class Refusal extends Error {}

const NO_PERMISSIONS =
  'no permissions (user in plugdev group; are your udev rules wrong?); see [http://developer.android.com/tools/device.html]';

const REFUSALS: Record<string, string> = {
  offline: 'device offline',
  authorizing: 'device still authorizing',
  unauthorized:
    "device unauthorized.\nThis adb server's $ADB_VENDOR_KEYS is not set\nTry 'adb kill-server' if that seems wrong.\nOtherwise check for a confirmation dialog on your device.",
  'no permissions': NO_PERMISSIONS.replace(
    /^no permissions \((.*)\); see/,
    'insufficient permissions for device: $1\nSee',
  ),
};

/** A tablet that adb reaches over TCP has no USB path. */
export function devPath({ id, address, device: { config }, listing }: Transport): string {
  if (listing === 'windows' || /:\d+$|\._tcp\.?$/.test(address)) return '';
  // The kernel gives a device a new number at every plugging-in.
  if (listing === 'libusb-29') return `usb:1:${id + 1}`;
  return `${listing === 'usb' ? 'usb:' : ''}${config.usbPath}`;
}

const stateOf = ({ device, isOffline }: Transport) => (isOffline ? 'offline' : device.config.state);

function describe(transport: Transport, long: boolean): string {
  const { id, address, device } = transport;
  const { model } = device.config;
  const state = stateOf(transport);
  const name = address || '(no serial number)';
  const shownState = state === 'no permissions' ? NO_PERMISSIONS : state;
  if (!long) return `${name}\t${shownState}\n`;
  const product = `product:X304F model:${model.replace(/[^a-z0-9]/gi, '_')} device:X304F`;
  const fields = [name.padEnd(22), shownState, devPath(transport), REFUSALS[state] ? '' : product];
  return `${fields.filter(Boolean).join(' ')} transport_id:${id}\n`;
}

export function listTransports(transports: Transport[], long: boolean): string {
  return transports.map((transport) => describe(transport, long)).join('');
}

export function pickTransport(
  transports: Transport[],
  { id, name }: { id?: string; name?: string },
): Transport {
  const [found, another] = transports.filter((one) =>
    id ? String(one.id) === id : !name || name === one.address || name === devPath(one),
  );
  if (another) throw new Refusal(name ? 'more than one device' : 'more than one device/emulator');
  if (found) return found;
  if (id) throw new Refusal(`no device with transport id '${id}'`);
  throw new Refusal(name ? `device '${name}' not found` : 'no devices/emulators found');
}

export function requireOnline(transport: Transport): void {
  const refusal = REFUSALS[stateOf(transport)];
  if (refusal) throw new Refusal(refusal);
}
