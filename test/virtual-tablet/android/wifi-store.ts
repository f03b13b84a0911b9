import fs from 'node:fs';
import type { Config, Faults } from '../options.js';
import type { Sandbox } from '../shell/sandbox.js';
import { policyLabel, type Attributes } from './disk.js';
import { Delay } from './delay.js';
import { enabled, NO_ID, type Entry, type NetworkOptions, type Status } from './entry.js';

export interface Edit {
  password?: string;
  options?: NetworkOptions;
  status?: Status;
}

/** A store file and the copy that its owner, the supplicant or the framework, holds in memory. */
export abstract class WifiStore<E extends Entry = Entry> {
  abstract readonly path: string;
  /** The files beside the store that Android makes itself. */
  abstract readonly companions: string[];
  /** What the framework lists. It goes stale while the owner is stopped. */
  listed: Entry[] = [];
  running = false;
  /** A save that is waiting. It is lost if the owner stops first. */
  readonly buffer = new Delay();
  nextId = 0;
  protected entries: E[] = [];
  private lastSeen = '';
  protected familiar = new Set<string>();

  constructor(
    protected readonly config: Config,
    protected readonly sandbox: Sandbox,
    protected readonly faults: Faults,
  ) {}

  /** Puts bytes in place as Android would have written them; the owner's network by default. */
  abstract install(bytes?: Buffer | string): void;
  abstract save(): void;
  /** Fills `entries` from the file. False when the owner cannot run on it. */
  protected abstract load(): boolean;
  protected abstract create(name: string, password?: string): E;
  protected abstract edited(entry: E, edit: Edit): E;
  /** Notes what came of a join. */
  abstract recordJoin(entry: Entry, status: Status, bssid?: string): void;

  read(): Buffer | null {
    return this.readFile(this.path);
  }

  attributes(): Attributes {
    return this.sandbox.disk.attributes(this.sandbox.hostPath(this.path));
  }

  /** Makes the file's networks old ones, even on a tablet that boots with Wi-Fi off. */
  recognise(): void {
    this.load();
    this.familiar = new Set(this.entries.map((entry) => entry.configKey));
  }

  start(): void {
    this.running = this.reload();
    if (!this.running) return;
    this.lastSeen = this.stamp();
    const { maxNetworks = Infinity, ignoresNewNetworks } = this.faults;
    if (this.entries.length > maxNetworks) {
      this.entries = this.entries.slice(0, maxNetworks);
      this.save();
    }
    if (!ignoresNewNetworks) this.familiar = new Set(this.entries.map((entry) => entry.configKey));
    this.publish();
  }

  stop(): void {
    if (this.running && !this.buffer.pending) this.saveOnStop();
    this.buffer.cancel();
    this.running = false;
  }

  /** Assumes the worst: a save lands just before the power goes, if it would undo something. */
  powerOff(): void {
    if (this.stamp() !== this.lastSeen) this.stop();
    this.buffer.cancel();
    this.running = false;
    this.listed = [];
  }

  add(name: string, password?: string): void {
    const added = this.create(name, password);
    this.familiar.add(added.configKey);
    this.edit((entries) => [...entries.filter((old) => old.configKey !== added.configKey), added]);
  }

  forget(name: string): void {
    this.replace(name, () => []);
  }

  changePassword(name: string, password: string): void {
    this.replace(name, (entry) => [
      this.edited(entry, { password, status: { ...enabled(entry.status), everConnected: false } }),
    ]);
  }

  setOptions(name: string, options: Partial<NetworkOptions>): void {
    this.replace(name, (entry) => [
      this.edited(entry, { options: { ...entry.options, ...options } }),
    ]);
  }

  disable(name: string): void {
    const reason = this.config.api >= 27 ? 'BY_WRONG_PASSWORD' : 'AUTHENTICATION_NO_CREDENTIALS';
    this.replace(name, (entry) => [
      this.edited(entry, { status: { ...entry.status, disabled: 'permanent', reason } }),
    ]);
  }

  /** With the owner stopped, it is as if it had run just long enough to make the change. */
  edit(change: (entries: E[]) => E[]): void {
    if (!this.running && !this.reload()) throw new Error(`Android cannot load ${this.path}`);
    this.entries = change(this.entries);
    this.publish();
    this.save();
  }

  protected saveOnStop(): void {
    this.save();
  }

  protected readFile(path: string): Buffer | null {
    const host = this.sandbox.hostPath(path);
    return fs.existsSync(host) ? fs.readFileSync(host) : null;
  }

  protected writeFile(
    path: string,
    bytes: Buffer | string,
    owner: Omit<Attributes, 'label'>,
  ): void {
    const { disk } = this.sandbox;
    const host = this.sandbox.hostPath(path);
    disk.remove(`${host}.tmp`);
    Object.assign(disk.write(`${host}.tmp`, bytes, owner.uid, owner.mode), owner);
    disk.rename(`${host}.tmp`, host);
    if (path === this.path) this.lastSeen = this.stamp();
  }

  protected isLabelled(): boolean {
    return this.attributes().label === policyLabel(this.path, this.config.api);
  }

  private stamp(): string {
    const stat = fs.statSync(this.sandbox.hostPath(this.path), { throwIfNoEntry: false });
    return [stat?.ino, stat?.size, stat?.mtimeMs].join();
  }

  private replace(name: string, change: (entry: E) => E[]): void {
    this.edit((entries) => {
      const named = (entry: E) => entry.network.name === name;
      if (!entries.some(named)) throw new Error(`The tablet has no network named "${name}"`);
      return entries.flatMap((entry) => (named(entry) ? change(entry) : [entry]));
    });
  }

  private reload(): boolean {
    this.nextId = 0;
    return this.load();
  }

  protected publish(): void {
    this.entries = this.entries.map((entry) =>
      entry.id === NO_ID ? { ...entry, id: this.nextId++ } : entry,
    );
    this.listed = this.entries.filter(
      (entry) => !entry.skipped && this.familiar.has(entry.configKey),
    );
  }
}
