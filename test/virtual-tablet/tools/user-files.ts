import fs from 'node:fs';
import { posix } from 'node:path';
import { permits, READ, ROOT, SEARCH, WRITE, type Attributes } from '../android/disk.js';
import type { Device } from '../device.js';
import { devicePath } from '../shell/paths.js';
import type { Call, Reply } from './tool.js';

const REASONS: Record<string, string> = {
  EACCES: 'Permission denied',
  EEXIST: 'File exists',
  EISDIR: 'Is a directory',
  ENOENT: 'No such file or directory',
  ENOSPC: 'No space left on device',
  ENOTDIR: 'Not a directory',
  ENOTEMPTY: 'Directory not empty',
  EPERM: 'Operation not permitted',
  EROFS: 'Read-only file system',
};

export function errno(code: string): Error {
  return Object.assign(new Error(code), { code });
}

export function reasonOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

/** Runs an action on each operand, and reports failures as toybox does. */
export function forEachOperand(
  call: Call,
  operands: string[],
  action: (path: string) => string | void,
): Reply {
  if (operands.length === 0) throw new Error('Needs 1 argument');
  const reply = { out: '', err: '', code: 0 };
  for (const operand of operands) {
    try {
      if (!operand) throw errno('ENOENT');
      reply.out += action(operand) ?? '';
    } catch (error) {
      reply.err += `${call.name}: ${operand}: ${reasonOf(error)}\n`;
      reply.code = 1;
    }
  }
  return reply;
}

/** The tablet's files as one user may use them. Paths are the tablet's. */
export class UserFiles {
  constructor(
    private readonly device: Device,
    private readonly uid: number,
  ) {}

  /** The host path, once every folder on the way has let this user through. */
  reach(given: string): string {
    const path = devicePath(given);
    if (this.uid !== ROOT && path !== '/') {
      if (/^\/data\/(misc|vendor)\//.test(path)) throw errno('EACCES');
      this.require(posix.dirname(path), SEARCH);
    }
    return this.device.sandbox.resolve(path);
  }

  exists(path: string): boolean {
    try {
      return fs.existsSync(this.reach(path));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return false;
      throw error;
    }
  }

  stat(path: string): fs.Stats {
    return fs.statSync(this.reach(path));
  }

  isFolder(path: string): boolean {
    return this.exists(path) && this.stat(path).isDirectory();
  }

  attributes(path: string): Attributes {
    return this.device.sandbox.disk.attributes(this.reach(path));
  }

  list(path: string): string[] {
    return fs.readdirSync(this.require(path, READ)).sort();
  }

  /** The path and, if it is a folder, all that it holds; parents first. */
  tree(path: string): string[] {
    if (!this.isFolder(path)) return [path];
    return [path, ...this.list(path).flatMap((name) => this.tree(`${path}/${name}`))];
  }

  read(path: string): Buffer {
    return fs.readFileSync(this.require(path, READ));
  }

  /** On a full disk the file is still made, or emptied. */
  write(path: string, bytes: Buffer, mode: number): void {
    const host = this.exists(path) ? this.require(path, WRITE) : this.changeable(path);
    this.device.sandbox.disk.write(host, '', this.uid, mode);
    if (bytes.length > 0) this.append(path, bytes);
  }

  append(path: string, bytes: Buffer): void {
    this.needRoom(path);
    fs.appendFileSync(this.reach(path), bytes);
  }

  makeFolder(path: string, mode: number): void {
    if (this.exists(path)) throw errno('EEXIST');
    const host = this.changeable(path);
    this.needRoom(path);
    this.device.sandbox.disk.makeFolder(host, this.uid, mode);
  }

  makeFolders(path: string, mode: number): void {
    if (this.isFolder(path)) return;
    this.makeFolders(posix.dirname(devicePath(path)), mode);
    this.makeFolder(path, mode);
  }

  rename(from: string, to: string): void {
    this.device.sandbox.disk.rename(this.changeable(from), this.changeable(to));
  }

  remove(path: string): void {
    this.stat(path);
    this.device.sandbox.disk.remove(this.changeable(path));
  }

  private changeable(given: string): string {
    const path = devicePath(given);
    if (!/^\/(data|sdcard|tmp)\//.test(path)) throw errno('EROFS');
    this.require(posix.dirname(path), WRITE);
    return this.reach(path);
  }

  private require(path: string, wanted: number): string {
    const host = this.reach(path);
    if (!permits(this.device.sandbox.disk.attributes(host), this.uid, wanted))
      throw errno('EACCES');
    return host;
  }

  private needRoom(path: string): void {
    if (this.device.faults.diskFull && !devicePath(path).startsWith('/tmp/')) throw errno('ENOSPC');
  }
}
