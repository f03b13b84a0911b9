import { once } from 'node:events';
import { posix } from 'node:path';
import { text } from 'node:stream/consumers';
import { opensWith, type InRange } from './android/air.js';
import { ROOT, SHELL, walk, type Attributes } from './android/disk.js';
import type { LoadedNetwork, NetworkOptions } from './android/entry.js';
import { XmlStore } from './android/xml-store.js';
import { Device } from './device.js';
import { withDefaults, type RootMode, type TabletOptions, type TabletState } from './options.js';
import { untranslate } from './shell/paths.js';
import { SHARED_FOLDERS } from './shell/sandbox.js';

/** What a test can see of a tablet, and do to it, without adb. */
export class VirtualTablet {
  private constructor(readonly device: Device) {}

  static async create(options: TabletOptions = {}): Promise<VirtualTablet> {
    const device = new Device(withDefaults(options));
    await device.open();
    return new VirtualTablet(device);
  }

  get serial() {
    return this.device.config.serial;
  }

  get address() {
    return this.device.config.address;
  }

  get api() {
    return this.device.config.api;
  }

  get state() {
    return this.device.config.state;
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

  get faults() {
    return this.device.faults;
  }

  get requests() {
    return this.device.requests;
  }

  get reboots() {
    return this.device.reboots;
  }

  /** Starts of the framework by `start`. */
  get starts() {
    return this.device.android.starts;
  }

  get rescues() {
    return this.device.android.rescueParty.rescues;
  }

  get dumps() {
    return this.device.dumps;
  }

  get suCalls() {
    return this.commandLines.filter(([name]) => name === 'su').length;
  }

  get commandLines() {
    return this.device.commandLines;
  }

  get wakeLocks() {
    return this.device.wakeLocks.held;
  }

  set loadMs(ms: number) {
    this.device.config.loadMs = ms;
  }

  get loading() {
    return this.device.android.interim !== null;
  }

  get broadcasts() {
    return this.device.android.broadcasts;
  }

  get switches() {
    return this.device.android.switchCount;
  }

  get settings() {
    return this.device.android.switches.settings;
  }

  get radio() {
    const { switches, wifiUp, framework } = this.device.android;
    const frameworkUp = framework === 'up' || framework === 'stopping';
    return { airplane: switches.airplane, wifiSwitch: switches.wifiSwitch, wifiUp, frameworkUp };
  }

  get loaded(): LoadedNetwork[] {
    const { listed, joins } = this.device.android;
    return listed.map((entry) => {
      const { network, options, enterprise, status } = entry;
      return { ...network, ...options, enterprise, status, caCert: joins.readCa(entry) };
    });
  }

  get mac() {
    return this.device.config.mac;
  }

  /** Each time that a key turned the screen on or off. */
  get screen() {
    return this.device.screen;
  }

  /** Carries the tablet elsewhere. That takes minutes, so temporary verdicts end. */
  set inRange(inRange: InRange) {
    const { android, config } = this.device;
    config.inRange = inRange;
    android.joins.forgive();
    android.roam();
  }

  /** Whether Android would join by itself: the access point in range, or else one that suits. */
  wouldJoin(name: string): boolean {
    const { listed, joins } = this.device.android;
    return listed.some((entry) => entry.network.name === name && joins.wouldJoin(entry));
  }

  get storePath() {
    return this.store.path;
  }

  holds(name: string, passphrase: string): boolean {
    return this.device.android.listed.some(
      ({ network }) => network.name === name && opensWith(network, passphrase),
    );
  }

  /** The bytes that Android would read next. Empty when there is no file. */
  readStore(): Buffer {
    return this.store.read() ?? Buffer.alloc(0);
  }

  storeStat(): Attributes {
    return { ...this.store.attributes() };
  }

  hostPath(devicePath: string): string {
    return this.device.sandbox.hostPath(devicePath);
  }

  strayFiles(): string[] {
    const caFiles = this.loaded.flatMap(({ enterprise }) => enterprise?.caFile || []);
    const inUse = [this.storePath, ...this.store.companions, ...caFiles];
    const folders = new Set([
      ...SHARED_FOLDERS,
      '/data/misc/wifi',
      '/data/vendor/wifi/wpa',
      posix.dirname(this.storePath),
    ]);
    return [...folders]
      .flatMap((folder) => walk(this.hostPath(folder)))
      .map((path) => `/${posix.relative(this.hostPath('/'), path)}`)
      .filter((path) => !inUse.some((used) => `${used}/`.startsWith(`${path}/`)));
  }

  processCount(): Promise<number> {
    return this.device.processes.count();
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

  encryptSecrets(): void {
    if (!(this.store instanceof XmlStore)) throw new Error('Only an XML store can be encrypted');
    this.store.encryptSecrets();
  }

  close(): Promise<void> {
    return this.device.close();
  }

  private get store() {
    return this.device.android.store;
  }
}
