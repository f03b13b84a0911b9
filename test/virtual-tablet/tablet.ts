import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { InRange } from './android/air.js';
import { ROOT, SHELL } from './android/disk.js';
import type { NetworkOptions } from './android/entry.js';
import { XmlStore } from './android/xml-store.js';
import { Device } from './device.js';
import { createToolServer } from './shell/tool-server.js';
import { withDefaults, type RootMode, type TabletOptions, type TabletState } from './options.js';
import { untranslate } from './shell/paths.js';
import { TabletView } from './tablet-view.js';

/** What a test can do to a tablet without adb. */
export class VirtualTablet extends TabletView {
  static async create(options: TabletOptions = {}): Promise<VirtualTablet> {
    const device = new Device(withDefaults(options), createToolServer);
    await device.open();
    return new VirtualTablet(device);
  }

  set loadMs(ms: number) {
    this.device.config.loadMs = ms;
  }

  /** Carries the tablet elsewhere. That takes minutes, so temporary verdicts end. */
  set inRange(inRange: InRange) {
    const { android, config } = this.device;
    config.inRange = inRange;
    android.joins.forgive();
    android.roam();
  }

  get root() {
    return this.device.config.root;
  }

  set root(mode: RootMode) {
    this.device.config.root = mode;
  }

  get sleepScale() {
    return this.device.config.sleepScale;
  }

  set sleepScale(scale: number) {
    this.device.config.sleepScale = scale;
  }

  /** Resolves when no switch or reboot is under way. */
  settled(): Promise<void> {
    return this.device.settled();
  }

  /** Runs a command without adb, so it works unplugged and is not among `requests`. */
  async shell(command: string, { root = false } = {}) {
    const child = this.device.spawn(command, root ? ROOT : SHELL, false);
    child.stdin.end();
    const [stdout, stderr] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, 'exit'),
    ]);
    return { stdout: untranslate(stdout), stderr: untranslate(stderr), code: child.exitCode };
  }

  reboot(): Promise<void> {
    return this.device.reboot();
  }

  finishLoading(): void {
    this.device.android.finishLoading();
  }

  enterPin(): Promise<void> {
    this.device.android.enterPin();
    return this.settled();
  }

  unplug(): void {
    this.device.link.set({ plugged: false });
  }

  plug(): void {
    this.device.link.set({ plugged: true });
  }

  /** Plugs it in as real USB does: adb lists it as offline and authorizing before its real state. */
  async plugWithHandshake(stepMs = 300): Promise<void> {
    const { config, link } = this.device;
    const { state } = config;
    config.state = 'offline';
    this.plug();
    for (const next of ['authorizing', 'offline', state] as const) {
      await sleep(stepMs);
      config.state = next;
      link.emit('state');
    }
  }

  setState(state: TabletState): void {
    this.device.setState(state);
  }

  setAirplane(on: boolean): void {
    this.device.android.setAirplane(on);
  }

  setWifi(on: boolean): void {
    this.device.android.setWifi(on);
  }

  addNetwork({ name, password }: { name: string; password?: string }): void {
    this.store.add(name, password);
  }

  forgetNetwork(name: string): void {
    this.store.forget(name);
  }

  changePassword(name: string, password: string): void {
    this.store.changePassword(name, password);
  }

  setOptions(name: string, options: Partial<NetworkOptions>): void {
    this.store.setOptions(name, options);
  }

  disableNetwork(name: string): void {
    this.store.disable(name);
  }

  /** Android rewrites its store from memory, if the store's owner is running. */
  save(): void {
    if (this.store.running) this.store.save();
  }

  setStoreOwner(uid: number, gid: number, mode = this.storeStat().mode): void {
    this.device.sandbox.disk.change(this.hostPath(this.storePath), { uid, gid, mode });
  }

  /** As if the tablet had booted with these bytes. */
  async replaceStore(bytes: Buffer | string): Promise<void> {
    await this.settled();
    this.device.android.replaceStore(bytes);
  }

  /** As a WPA3 access point does with Transition Disable, from Android 14. */
  disableWpa2(name: string): void {
    if (!(this.store instanceof XmlStore)) throw new Error('Only an XML store has security types');
    this.store.disableWpa2(name);
  }

  encryptSecrets(): void {
    if (!(this.store instanceof XmlStore)) throw new Error('Only an XML store can be encrypted');
    this.store.encryptSecrets();
  }

  close(): Promise<void> {
    return this.device.close();
  }
}
