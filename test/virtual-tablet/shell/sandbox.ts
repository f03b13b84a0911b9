import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Disk, policyLabel, ROOT, SHELL, SYSTEM, WIFI } from '../android/disk.js';
import { buildProperties } from '../android/build-properties.js';
import type { Config } from '../options.js';
import { devicePath, PREFIX, translate } from './paths.js';
import { acquireHome, releaseHome, toolFolder } from './toolset.js';

const FOLDERS: [path: string, uid: number, gid: number, mode: number, since?: number][] = [
  ['/', ROOT, ROOT, 0o755],
  ['/data', SYSTEM, SYSTEM, 0o771],
  ['/data/local', ROOT, ROOT, 0o751],
  ['/data/local/tmp', SHELL, SHELL, 0o771],
  ['/data/misc', SYSTEM, 9998, 0o771],
  ['/data/misc/wifi', WIFI, WIFI, 0o770],
  ['/data/misc/apexdata', ROOT, ROOT, 0o711, 30],
  ['/data/misc/apexdata/com.android.wifi', ROOT, SYSTEM, 0o771, 30],
  ['/data/vendor', ROOT, ROOT, 0o771, 28],
  ['/data/vendor/wifi', WIFI, WIFI, 0o770, 28],
  ['/data/vendor/wifi/wpa', WIFI, WIFI, 0o770, 28],
  ['/sdcard', ROOT, 1015, 0o777],
];
export const MAC_FILE = '/sys/class/net/wlan0/address';
const BATTERY_FILE = '/sys/class/power_supply/battery/capacity';
/** The kernel's files, and the API level from which the shell user is kept out of each. */
const KERNEL_FILES = {
  '/sys/power/wake_lock': 0,
  '/sys/power/wake_unlock': 0,
  [BATTERY_FILE]: 28,
  [MAC_FILE]: 30,
};
export const SHARED_FOLDERS = ['/data/local/tmp', '/sdcard'];

/** A tablet's files on the host, and the view of them that root, shell and the recovery get. */
export class Sandbox {
  readonly disk: Disk;
  /** The partitions that the recovery has mounted; null while Android runs. */
  mounted: Set<string> | null = null;
  private readonly home = acquireHome();
  private readonly folder = fs.mkdtempSync(join(this.home, 'tablet-'));
  private extraTools: string[] = [];
  private dataLocked = false;

  constructor(private readonly config: Config) {
    this.disk = new Disk(SHARED_FOLDERS.map((path) => this.hostPath(path)));
    this.makeFolders();
    const build = Object.entries(buildProperties(config)).map(
      ([key, value]) => `${key}=${value}\n`,
    );
    this.put('/system/build.prop', build.join(''));
    if (config.hardwareId !== null)
      this.put('/sys/block/mmcblk0/device/cid', `${config.hardwareId}\n`);
    fs.symlinkSync(toolFolder(this.home, config, false), this.hostPath('/system/bin'));
    fs.mkdirSync(join(this.folder, 'bin'));
    fs.mkdirSync(this.viewPath('shell', '/data'), { recursive: true });
    for (const [path, closedFrom] of Object.entries(KERNEL_FILES)) {
      this.put(path, path === BATTERY_FILE ? `${config.battery}\n` : '');
      fs.mkdirSync(dirname(this.viewPath('shell', path)), { recursive: true });
      if (config.api < closedFrom) this.show('shell', path);
      else this.deny(path);
    }
    for (const path of ['/data/local', '/sdcard', '/system', '/sys/block', '/proc'])
      this.show('shell', path);
    for (const path of ['/data/misc', '/data/vendor']) this.deny(path);
  }

  /** Where a file of the tablet's own storage lies, mounted or not. */
  hostPath(path: string): string {
    return this.viewPath('root', path);
  }

  /** Where a path leads for a program that runs now. */
  resolve(path: string): string {
    const top = `/${devicePath(path).split('/')[1]}`;
    const real = !this.mounted || this.mounted.has(top) || top === '/sys' || top === '/proc';
    return this.viewPath(real ? 'root' : 'recovery', path);
  }

  workingFolder(uid: number): string {
    return join(this.folder, this.mounted ? 'recovery' : uid === ROOT ? 'root' : 'shell');
  }

  get toolFolder(): string {
    return toolFolder(this.home, this.config, this.mounted !== null);
  }

  /** The PATH, with these tools of the model in front of the version's own. */
  searchPath(extraTools: string[]): string {
    const own = join(this.folder, 'bin');
    for (const name of new Set([...this.extraTools, ...extraTools])) {
      if (!extraTools.includes(name)) fs.unlinkSync(join(own, name));
      if (!this.extraTools.includes(name)) fs.symlinkSync(join(this.home, 'shim'), join(own, name));
    }
    this.extraTools = extraTools;
    return `${own}:${this.toolFolder}`;
  }

  boot(recovery: boolean): void {
    this.put('/proc/sys/kernel/random/boot_id', `${randomUUID()}\n`);
    this.mounted = recovery ? new Set() : null;
    if (!recovery) return this.put('/proc/mounts', this.mountTable());
    const label = 'u:object_r:rootfs:s0';
    fs.rmSync(this.workingFolder(ROOT), { recursive: true, force: true });
    this.disk.declare(this.viewPath('recovery', '/'), { uid: ROOT, gid: ROOT, mode: 0o755, label });
    fs.mkdirSync(this.viewPath('recovery', '/tmp'));
    for (const path of ['/sys', '/proc']) this.show('recovery', path);
    const { dataMounted = true, systemMounted = false } = this.config.recovery;
    this.setMounted('/data', dataMounted);
    this.setMounted('/sdcard', dataMounted);
    this.setMounted('/system', systemMounted);
  }

  /** Until the PIN is typed, an empty tmpfs stands in for an encrypted /data. */
  setDataLocked(locked: boolean): void {
    const [data, encrypted] = [this.hostPath('/data'), join(this.folder, 'encrypted')];
    fs.renameSync(data, locked ? encrypted : join(this.folder, randomUUID()));
    if (locked) this.makeFolders();
    else fs.renameSync(encrypted, data);
    this.dataLocked = locked;
    this.put('/proc/mounts', this.mountTable());
  }

  setMounted(partition: string, mounted: boolean): void {
    fs.rmSync(this.viewPath('recovery', partition), { recursive: true, force: true });
    if (mounted) this.show('recovery', partition);
    else fs.mkdirSync(this.viewPath('recovery', partition));
    this.mounted?.[mounted ? 'add' : 'delete'](partition);
    this.put('/proc/mounts', this.mountTable());
  }

  /** Translated, so that a pattern in a command matches it. */
  mountTable(): string {
    const lines = [...(this.mounted ?? ['/system', '/data'])].map((partition) => {
      if (partition === '/data' && this.dataLocked) return 'tmpfs /data tmpfs rw,seclabel 0 0\n';
      const source = partition === '/system' ? 'system' : 'userdata';
      return `/dev/block/by-name/${source} ${partition} ext4 ${source === 'system' ? 'ro' : 'rw'},seclabel 0 0\n`;
    });
    return translate(['rootfs / rootfs ro,seclabel 0 0\n', ...lines].join(''));
  }

  close(): void {
    this.disk.close();
    fs.rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
    releaseHome();
  }

  private makeFolders(): void {
    const { api, upgraded } = this.config;
    for (const [path, uid, gid, mode, since = 0] of FOLDERS) {
      const label = policyLabel(path, api);
      if (api >= since && !(upgraded && path.startsWith('/data/vendor/')))
        this.disk.declare(this.hostPath(path), { uid, gid, mode, label });
    }
  }

  private viewPath(view: string, path: string): string {
    return join(this.folder, view, PREFIX, devicePath(path));
  }

  private show(view: string, path: string): void {
    fs.symlinkSync(this.hostPath(path), this.viewPath(view, path));
  }

  private deny(path: string): void {
    fs.symlinkSync(basename(path), this.viewPath('shell', path));
  }

  put(path: string, text: string): void {
    fs.mkdirSync(dirname(this.hostPath(path)), { recursive: true });
    fs.writeFileSync(this.hostPath(path), text);
  }
}
