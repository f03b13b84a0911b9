import { posix } from 'node:path';
import { opensWith } from './android/air.js';
import { walk, type Attributes } from './android/disk.js';
import type { LoadedNetwork } from './android/entry.js';
import type { Device } from './device.js';
import { SHARED_FOLDERS } from './shell/sandbox.js';

/** What a test can see of a tablet without adb. */
export class TabletView {
  protected constructor(readonly device: Device) {}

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

  protected get store() {
    return this.device.android.store;
  }
}
