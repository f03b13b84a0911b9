import { randomBytes } from 'node:crypto';
import type { InRange } from './android/air.js';
import { locate } from './shell/toolset.js';

export type RootMode =
  | 'magisk'
  | 'magisk28'
  | 'kernelsu-ungranted'
  | 'aosp'
  | 'adbd'
  | 'adbd-on-request'
  | 'deny'
  | 'prompt'
  | 'none';

export type TabletState =
  | 'device'
  | 'unauthorized'
  | 'offline'
  | 'authorizing'
  | 'no permissions'
  | 'recovery'
  | 'sideload';

export interface TabletOptions {
  serial?: string;
  /** adb's name for the tablet. Only ever a label. */
  address?: string;
  usbPath?: string;
  model?: string;
  api?: number;
  root?: RootMode;
  state?: TabletState;
  recovery?: { dataMounted?: boolean; systemMounted?: boolean };
  /** The content of /sys/block/mmcblk0/device/cid; null leaves the file out. */
  hardwareId?: string | null;
  /** How long the radio or the framework takes to stop or start. */
  radioMs?: number;
  /** How long Android takes to load its networks; with Infinity, until `finishLoading`. */
  loadMs?: number;
  /** adbd restarts when the boot completes after `start`. */
  dropsUsb?: boolean;
  /** Unplugged and with no wake lock, `sleep` stands still. */
  suspends?: boolean;
  /** Full-disk encryption: a reboot stops at the prompt, until `enterPin`. */
  startupPin?: boolean;
  /** This vendor's build writes and demands `"Name"-WPA_PSK`. */
  dashedKeys?: boolean;
  /** Samsung words its power dump differently, and Huawei's EMUI masks SSIDs in the Wi-Fi dump. */
  maker?: 'lenovo' | 'samsung' | 'huawei';
  /** An MDM owns the tablet. */
  deviceOwner?: boolean;
  /** From Android 10: WPA2 networks that an app suggests. The dump lists them, and the store does not. */
  suggestions?: string[];
  /** The access points nearby. */
  inRange?: InRange;
  /** From Android 15, how long after `cmd wifi` the store is written. Really 10 s. */
  saveDelayMs?: number;
  /** The maker's `config_wifiMaxNumWifiConfigurations`. Android 13 keeps 200 whatever this says. */
  cap?: number;
  /** How many networks apps may add, and root since the last restart. Really 200. */
  appCap?: number;
  /** `cmd overlay lookup` finds the Wi-Fi module's settings. */
  tellsCap?: boolean;
  /** From Android 15, how long the Wi-Fi thread takes over each queued change. */
  addMs?: number;
  /** How long a list or a dump waits for that queue, before it gives up. Really 4 s. */
  queueWaitMs?: number;
  /** Upgraded to Android 9 over an older vendor image: it has no /data/vendor/wifi/wpa. */
  upgraded?: boolean;
  /** The factory MAC address. */
  mac?: string;
  battery?: number;
  awake?: boolean;
  requestMs?: number;
  pushBytesPerSecond?: number;
  /** `sleep N` on the tablet lasts N times this. */
  sleepScale?: number;
  airplane?: boolean;
  /** The switch, or a value of `wifi_on`. */
  wifi?: boolean | 0 | 1 | 2 | 3;
  settings?: Record<string, string>;
  /** The store that the tablet boots with; null for no file. */
  store?: Buffer | string | null;
  /** Files beside the store that it boots with, such as ipconfig.txt or a CA, by their paths. */
  sideFiles?: Record<string, Buffer>;
  /** The XML Version that this build writes, and the highest that it reads. */
  storeVersion?: number;
  /** Names of XML values that this vendor's build adds to Android's own. */
  vendorTags?: string[];
  inotifyd?: boolean;
  /** By default mksh, Android's own, where it is installed. */
  shell?: 'sh' | 'mksh';
}

export interface Faults {
  /** Awaited before the request is served. `index` is its place in `tablet.requests`. */
  onRequest?: (index: number, service: string) => unknown;
  /** Awaited when the request has had its effect and the end of its reply is still unsent. */
  afterRequest?: (index: number) => unknown;
  /** Pulls the cable once, when a push has delivered this many bytes. */
  unplugAfterPushBytes?: number;
  /** A push is acknowledged, and its last byte never reaches the disk. */
  truncatesPushes?: boolean;
  hang?: boolean;
  /** Every `dumpsys wifi`, or this many, ends in the middle of the list. */
  dumpCutOff?: boolean | number;
  /** With 'hidden', writes fail while `df` still shows room. */
  diskFull?: boolean | 'hidden';
  maxNetworks?: number;
  ignoresNewNetworks?: boolean;
  /** `cmd wifi add-network` fails for every SSID, or for these. */
  refusesSaves?: boolean | string[];
  /** `input` may not inject events, as on Xiaomi's builds. */
  refusesInput?: boolean;
  radioNeverStops?: boolean;
  startNeedsReboot?: boolean;
  slowTool?: { name: string; ms: number };
}

export type Config = Required<Omit<TabletOptions, 'store'>> & Pick<TabletOptions, 'store'>;

export function withDefaults(options: TabletOptions): Config {
  const api = options.api ?? 25;
  if (api < 21 || api > 37) throw new RangeError(`API ${api} is not modelled: use 21 to 37`);
  const serial = options.serial ?? `HA${randomBytes(4).toString('hex').toUpperCase()}`;
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return {
    serial,
    api,
    address: serial,
    usbPath: '1-1.1',
    model: 'Lenovo TB-X304F',
    root: 'magisk',
    state: options.recovery ? 'recovery' : 'device',
    recovery: {},
    hardwareId: randomBytes(16).toString('hex'),
    radioMs: 60,
    loadMs: 0,
    dropsUsb: false,
    suspends: false,
    startupPin: false,
    dashedKeys: false,
    maker: 'lenovo',
    deviceOwner: false,
    suggestions: [],
    inRange: {},
    saveDelayMs: 300,
    cap: Infinity,
    appCap: 200,
    tellsCap: true,
    addMs: 0,
    queueWaitMs: 200,
    upgraded: false,
    mac: `40:a1:08${randomBytes(3).toString('hex').replace(/../g, ':$&')}`,
    battery: 80,
    awake: false,
    requestMs: 0,
    pushBytesPerSecond: Infinity,
    sleepScale: 1,
    airplane: false,
    wifi: true,
    settings: {},
    storeVersion: api >= 29 ? 3 : 1,
    sideFiles: {},
    vendorTags: [],
    inotifyd: true,
    shell: locate('mksh') ? 'mksh' : 'sh',
    ...Object.fromEntries(given),
  };
}

export function isDebuggable({ root }: Config): boolean {
  return ['aosp', 'adbd', 'adbd-on-request'].includes(root);
}
