import fs from 'node:fs';
import type { Config, Faults } from '../options.js';
import type { Sandbox } from '../shell/sandbox.js';
import { policyLabel, type Attributes } from './disk.js';

export interface LoadedNetwork {
  ssid: Buffer;
  name: string;
  security: 'open' | 'wep' | 'wpa2' | 'wpa3' | 'owe' | 'eap';
  /** The passphrase or key as stored, without quotes; empty when there is none. */
  secret: string;
  hidden: boolean;
}

export interface Entry {
  network: LoadedNetwork;
  configKey: string;
  /** WifiConfiguration.SSID: quoted text, or bare hex. */
  shownSsid: string;
  priority: number;
  /** Android has given up on it for good. */
  disabled: boolean;
  /** Kept in the file, and unknown to the framework. */
  skipped?: boolean;
}

export function unquote(value: string): string {
  return /^".*"$/s.test(value) ? value.slice(1, -1) : value;
}

/** A store file and the copy that its owner, the supplicant or the framework, holds in memory. */
export abstract class WifiStore<E extends Entry = Entry> {
  abstract readonly path: string;
  /** The files beside the store that Android makes itself. */
  abstract readonly companions: string[];
  /** What the framework lists. It goes stale while the owner is stopped. */
  listed: Entry[] = [];
  running = false;
  protected entries: E[] = [];
  private lastSeen = '';
  private familiar = new Set<string>();

  constructor(
    protected readonly config: Config,
    protected readonly sandbox: Sandbox,
    private readonly faults: Faults,
  ) {}

  /** Puts bytes in place as Android would have written them; the owner's network by default. */
  abstract install(bytes?: Buffer | string): void;
  abstract save(): void;
  /** Fills `entries` from the file. False when the owner cannot run on it. */
  protected abstract load(): boolean;
  protected abstract create(name: string, password?: string): E;
  protected abstract withPassword(entry: E, password: string): E;
  protected abstract withWrongPasswordVerdict(entry: E): E;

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
    this.running = this.load();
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
    if (this.running) this.saveOnStop();
    this.running = false;
  }

  /** Assumes the worst: a save lands just before the power goes, if it would undo something. */
  powerOff(): void {
    if (this.stamp() !== this.lastSeen) this.stop();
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
    this.replace(name, (entry) => [this.withPassword(entry, password)]);
  }

  disable(name: string): void {
    this.replace(name, (entry) => [this.withWrongPasswordVerdict(entry)]);
  }

  /** With the owner stopped, it is as if it had run just long enough to make the change. */
  edit(change: (entries: E[]) => E[]): void {
    if (!this.running && !this.load()) throw new Error(`Android cannot load ${this.path}`);
    this.entries = change(this.entries);
    this.save();
    this.publish();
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

  private publish(): void {
    this.listed = this.entries.filter(
      (entry) => !entry.skipped && this.familiar.has(entry.configKey),
    );
  }
}
