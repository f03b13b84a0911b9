import type { AdbLink } from '../../adb/link.js';
import { printable } from '../../common/text.js';

/** What a tablet says of itself, without root. */
export interface Build {
  /** `ro.serialno`; it may be empty, or the same on many tablets. */
  serial: string;
  model: string;
  release: string;
  api: number;
  debuggable: boolean;
  booted: boolean;
  fingerprint: string;
  /** `stop` has ended the framework, and nothing has started it again. */
  frameworkStopped: boolean;
  /** With full-disk encryption, a reboot may stop at a prompt for the PIN. */
  wholeDiskEncrypted: boolean;
  /** It has stopped there, with an empty stand-in for /data (cryptfs.c). */
  awaitsPin: boolean;
  /** An MDM owns the tablet (DevicePolicyManagerService, from Android 7). */
  hasDeviceOwner: boolean;
  /** Huawei's EMUI, from 10.1, prints no SSID in the clear, so its dump cannot confirm a write. */
  masksSsids: boolean;
}

/** Reads `getprop` output (`[key]: [value]`) or a build.prop (`key=value`). */
export function parseBuild(text: string): Build {
  const property = (key: string): string => {
    const match = new RegExp(`^(?:\\[${key}\\]: \\[(.*)\\]|${key}=(.*?))\\r?$`, 'm').exec(text);
    return printable(match?.[1] ?? match?.[2] ?? '').slice(0, 100);
  };
  const emui = Number.parseFloat(property('ro.build.version.emui').replace('EmotionUI_', ''));
  return {
    serial: property('ro.serialno') || property('ro.boot.serialno'),
    model: property('ro.product.model'),
    release: property('ro.build.version.release'),
    api: Number.parseInt(property('ro.build.version.sdk'), 10) || 0,
    debuggable: property('ro.debuggable') === '1',
    booted: property('sys.boot_completed') === '1',
    fingerprint: property('ro.build.fingerprint'),
    frameworkStopped: property('init.svc.zygote') === 'stopped',
    wholeDiskEncrypted:
      property('ro.crypto.state') === 'encrypted' && property('ro.crypto.type') !== 'file',
    awaitsPin: property('vold.decrypt') === 'trigger_restart_min_framework',
    hasDeviceOwner: [property('ro.organization_owned'), property('ro.device_owner')].includes(
      'true',
    ),
    masksSsids: emui >= 10.1,
  };
}

/** Never calls `su`, so it raises no prompt on a device that is none of our business. */
export async function readBuild(link: AdbLink, timeoutMs: number): Promise<Build> {
  return parseBuild((await link.shell('getprop', { timeoutMs })).output.toString());
}

/** Serials that factories leave on every unit. */
export function isPlaceholderSerial(serial: string): boolean {
  return /^(|unknown|null|0+|0?123456789(0|ABCDEF)?)$/i.test(serial);
}
