import fs from 'node:fs';
import { dirname, join } from 'node:path';

export const ROOT = 0;
export const SYSTEM = 1000;
export const WIFI = 1010;
export const SHELL = 2000;
export const ACCOUNTS: Record<string, number> = {
  root: ROOT,
  system: SYSTEM,
  wifi: WIFI,
  shell: SHELL,
};

export const READ = 4;
export const WRITE = 2;
export const SEARCH = 1;

export interface Attributes {
  uid: number;
  gid: number;
  mode: number;
  label: string;
}

export function accountName(id: number): string {
  return Object.keys(ACCOUNTS).find((name) => ACCOUNTS[name] === id) ?? String(id);
}

export function permits(file: Attributes, uid: number, wanted: number, groups = [uid]): boolean {
  const shift = file.uid === uid ? 6 : groups.includes(file.gid) ? 3 : 0;
  return uid === ROOT || ((file.mode >> shift) & wanted) === wanted;
}

/** What file_contexts gives a path on the tablet. */
export function policyLabel(path: string, api: number): string {
  const types = [
    [
      '/data/misc/apexdata/com.android.wifi',
      api >= 33 ? 'apex_system_server_data' : 'apex_wifi_data',
    ],
    ['/data/misc/wifi', 'wifi_data'],
    ['/data/vendor/wifi/wpa', 'wpa_data'],
    ['/data/vendor', 'vendor_data'],
    ['/data/local/tmp', 'shell_data'],
    ['/data', 'system_data'],
    ['/sdcard', 'media_rw_data'],
  ];
  const type = types.find(([folder]) => `${path}/`.startsWith(`${folder}/`))?.[1] ?? 'system';
  return `u:object_r:${type}_file:s0`;
}

/**
 * Android's owner, mode and label for each host inode, so they follow a rename and need no
 * privilege on the host. All paths here are host paths.
 */
export class Disk {
  private readonly inodes = new Map<number, Attributes>();
  /** An open descriptor keeps the host from giving a known inode number to a new file. */
  private readonly pins = new Map<number, number>();
  private actor = SHELL;

  constructor(private readonly sharedFolders: string[]) {}

  /** Files made by a shell redirection belong to whoever was last at work. */
  actAs(uid: number): void {
    if (uid === this.actor) return;
    for (const path of this.sharedFolders.flatMap(walk)) {
      if (fs.existsSync(path)) this.attributes(path);
    }
    this.actor = uid;
  }

  attributes(path: string): Attributes {
    const stat = fs.statSync(path);
    const known = this.inodes.get(stat.ino);
    if (known) return known;
    const shared = this.sharedFolders.some((folder) => path.startsWith(folder));
    return this.adopt(path, shared ? this.actor : ROOT, stat.mode & 0o777);
  }

  /** Also touches the host's inode, so that a watcher sees the change. */
  change(path: string, attributes: Partial<Attributes>): void {
    Object.assign(this.attributes(path), attributes);
    fs.chmodSync(path, fs.statSync(path).mode);
  }

  /** Records a folder that is never removed, and so needs no pin. */
  declare(path: string, attributes: Attributes): void {
    fs.mkdirSync(path, { recursive: true });
    this.inodes.set(fs.statSync(path).ino, attributes);
  }

  makeFolder(path: string, uid: number, mode: number): void {
    fs.mkdirSync(path);
    this.adopt(path, uid, mode);
  }

  /** Like open(2): a file that exists keeps its attributes. */
  write(path: string, bytes: Buffer | string, uid: number, mode: number): Attributes {
    const existed = fs.existsSync(path);
    fs.writeFileSync(path, bytes);
    return existed ? this.attributes(path) : this.adopt(path, uid, mode);
  }

  rename(from: string, to: string): void {
    const moved = fs.statSync(from).ino;
    const replaced = fs.statSync(to, { throwIfNoEntry: false })?.ino;
    this.attributes(from);
    fs.renameSync(from, to);
    if (replaced !== undefined && replaced !== moved) this.forget(replaced);
  }

  remove(path: string): void {
    const stat = fs.statSync(path, { throwIfNoEntry: false });
    if (!stat) return;
    if (stat.isDirectory()) fs.rmdirSync(path);
    else fs.unlinkSync(path);
    this.forget(stat.ino);
  }

  close(): void {
    for (const inode of this.pins.keys()) this.forget(inode);
  }

  private adopt(path: string, uid: number, mode: number): Attributes {
    const { label } = this.attributes(dirname(path));
    const attributes = { uid, gid: uid, mode, label };
    const pin = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    const { ino } = fs.fstatSync(pin);
    this.forget(ino);
    this.pins.set(ino, pin);
    this.inodes.set(ino, attributes);
    return attributes;
  }

  private forget(inode: number): void {
    const pin = this.pins.get(inode);
    if (pin !== undefined) fs.closeSync(pin);
    this.pins.delete(inode);
    this.inodes.delete(inode);
  }
}

/** Everything below a folder, parents first. */
export function walk(folder: string): string[] {
  if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? [path, ...walk(path)] : [path];
  });
}
