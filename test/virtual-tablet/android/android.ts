import { isDebuggable, type Config, type Faults } from '../options.js';
import { MAC_FILE, type Sandbox } from '../shell/sandbox.js';
import { CONF_PATH, CONF_TEMPLATE, ConfStore } from './conf-store.js';
import { Delay, Steps, WifiQueue } from './delay.js';
import { SYSTEM, WIFI } from './disk.js';
import type { Entry } from './entry.js';
import { Joins } from './joins.js';
import { RescueParty } from './rescue-party.js';
import { Switches } from './switches.js';
import type { WifiStore } from './wifi-store.js';
import { XmlStore } from './xml-store.js';

/** system_server exists while 'starting' and 'stopping', but answers only when 'up'. */
type Framework = 'down' | 'starting' | 'up' | 'stopping' | 'crashing';

const RANDOM_MAC = 'da:a1:19:00:00:01';
const HOUR_MS = 3_600_000;

/** The framework and the supplicant. Every change takes `radioMs`, and changes queue up. */
export class Android {
  readonly switches: Switches;
  readonly store: WifiStore;
  readonly joins: Joins;
  readonly queue: WifiQueue;
  readonly broadcasts: string[][] = [];
  framework: Framework = 'down';
  supplicantUp = false;
  wifiUp = false;
  /** What init has been told since the power came on. */
  readonly properties: Record<string, string> = {};
  readonly rescueParty: RescueParty;
  awaitsPin = false;
  /** What the service lists in place of the store's networks, until it has loaded them. */
  interim: Entry[] | null = null;
  starts = 0;
  switchCount = 0;
  /** Counts starts of system_server, which give it a new process id. */
  generation = 0;
  private readonly booting = new Delay();
  private readonly loading = new Delay();
  private poweredOnAt = Date.now() - HOUR_MS;
  private readonly steps = new Steps();
  private readonly usesConf: boolean;

  constructor(
    private readonly config: Config,
    private readonly sandbox: Sandbox,
    private readonly faults: Faults,
    private readonly restartAdbd: () => void,
  ) {
    this.usesConf = config.api < 26;
    this.rescueParty = new RescueParty(config, this.properties);
    this.switches = new Switches(config);
    this.queue = new WifiQueue(config);
    this.store = new (this.usesConf ? ConfStore : XmlStore)(config, sandbox, faults);
    this.joins = new Joins(config, sandbox, this.store);
    if (!this.usesConf) {
      sandbox.disk.write(sandbox.hostPath(CONF_PATH), CONF_TEMPLATE, SYSTEM, 0o660).gid = WIFI;
    }
    for (const [path, bytes] of Object.entries(config.sideFiles)) {
      const owner = path.endsWith('.pem') ? WIFI : SYSTEM;
      sandbox.disk.write(sandbox.hostPath(path), bytes, owner, 0o660).gid = WIFI;
    }
    if (config.store === null) return;
    this.store.install(config.store);
    this.store.recognise();
  }

  get listed(): Entry[] {
    return this.interim ?? this.store.listed;
  }

  /** From Android 10 the interface has the factory address only on a network that asks for it. */
  get interfaceMac(): string {
    const { api, mac } = this.config;
    return api < 29 || this.joins.current?.options.mac === 'factory' ? mac : RANDOM_MAC;
  }

  roam(entries?: Entry[]): void {
    if (!this.wifiUp) this.joins.current = undefined;
    else if (!this.interim) this.joins.roam(entries);
    this.sandbox.put(MAC_FILE, `${this.interfaceMac}\n`);
  }

  /** Boots at once, or through the slow start that follows a reboot. */
  powerOn(slowly = false): void {
    if (this.usesConf && this.store.read()) this.store.attributes().mode = 0o660;
    this.framework = 'starting';
    if (!slowly) return this.finishStart(0);
    this.poweredOnAt = Date.now();
    this.setAwaitsPin(this.config.startupPin);
    this.later(() => this.finishStart(this.config.loadMs));
  }

  enterPin(): void {
    this.setAwaitsPin(false);
    this.framework = 'starting';
    this.later(() => this.finishStart(this.config.loadMs));
  }

  finishLoading(): void {
    this.booting.finish();
    this.loading.finish();
  }

  powerOff(): void {
    this.steps.cancel();
    this.queue.clear();
    this.abandonLoading();
    this.store.powerOff();
    this.setAwaitsPin(false);
    this.framework = 'down';
    this.supplicantUp = this.wifiUp = false;
    for (const name of Object.keys(this.properties)) {
      if (!name.startsWith('persist.')) delete this.properties[name];
    }
  }

  replaceStore(bytes: Buffer | string): void {
    const wasOn = this.framework !== 'down';
    this.powerOff();
    this.store.install(bytes);
    this.store.recognise();
    if (wasOn) this.powerOn();
  }

  stop(): void {
    this.switchCount++;
    if (this.faults.radioNeverStops) return;
    this.steps.add(() => {
      if (this.framework !== 'down') this.framework = 'stopping';
    });
    this.later(() => {
      this.abandonLoading();
      this.framework = 'down';
      this.wifiUp = false;
      // Up to 7.1 the supplicant is init's child, and outlives the framework.
      if (this.usesConf) return;
      this.store.stop();
      this.supplicantUp = false;
    });
  }

  start(): void {
    this.switchCount++;
    this.steps.add(() => {
      if (this.framework !== 'down') return;
      this.starts++;
      this.showBootAnimation(true);
      this.framework = this.faults.startNeedsReboot ? 'crashing' : 'starting';
    });
    this.later(() => {
      if (this.framework === 'starting') this.finishStart(this.config.loadMs, this.config.dropsUsb);
    });
  }

  airplaneBroadcast(): void {
    this.switches.airplaneBroadcast();
    this.switchRadio();
  }

  setAirplane(on: boolean): void {
    this.switches.settings.airplane_mode_on = on ? '1' : '0';
    this.airplaneBroadcast();
  }

  setWifi(on: boolean): void {
    this.switches.toggleWifi(on);
    this.switchRadio();
  }

  /** The Wi-Fi service watches this one setting. */
  scanSettingChanged(): void {
    if (this.switches.supplicantWanted !== this.supplicantUp) this.switchRadio();
  }

  async settled(): Promise<void> {
    const waits = () => [
      this.steps.done,
      this.booting.done,
      this.loading.done,
      this.queue.done,
      this.store.buffer.done,
    ];
    for (let seen: Promise<void>[] = []; waits().some((wait) => !seen.includes(wait));) {
      await Promise.all((seen = waits()));
    }
  }

  private finishStart(loadMs: number, dropsUsb = false): void {
    this.generation++;
    if (!isDebuggable(this.config)) this.rescueParty.noteBoot(Date.now() - this.poweredOnAt);
    this.store.stop();
    this.store.listed = [];
    this.joins.events = [];
    this.wifiUp = false;
    this.supplicantUp = false;
    this.switches.readSettings();
    this.framework = 'up';
    this.interim = this.usesConf ? null : [];
    // From 8 to 10 the store is read after the boot has completed, and from 11 before.
    const loadsLate = !this.usesConf && this.config.api < 30;
    if (!this.usesConf && !loadsLate) this.loadXml();
    this.applyRadio(this.switches.supplicantWanted, this.switches.wifiEnabled, loadMs);
    this.booting.start(loadMs, () => {
      if (this.framework !== 'up') return;
      this.showBootAnimation(false);
      Object.assign(this.properties, { 'sys.boot_completed': '1', 'dev.bootcomplete': '1' });
      if (loadsLate) this.loading.start(loadMs && this.config.radioMs, () => this.loadXml());
      if (dropsUsb) this.restartAdbd();
    });
  }

  private loadXml(): void {
    if (this.awaitsPin) return;
    this.store.start();
    this.interim = null;
    if (this.store.running) return this.roam();
    this.framework = 'crashing';
    this.supplicantUp = this.wifiUp = false;
  }

  /** Android 7 swaps the whole list in at the end. Before, it is cleared and then grows. */
  private loadConf(loadMs: number): void {
    const old = this.store.listed;
    this.store.start();
    const { listed } = this.store;
    this.interim = this.config.api >= 24 ? old : listed.slice(0, listed.length >> 1);
    this.loading.start(loadMs, () => {
      this.interim = null;
      this.roam();
    });
  }

  private abandonLoading(): void {
    this.booting.cancel();
    this.loading.cancel();
    this.interim = null;
  }

  private showBootAnimation(shown: boolean): void {
    this.properties['service.bootanim.exit'] = shown ? '0' : '1';
    this.properties['init.svc.bootanim'] = shown ? 'running' : 'stopped';
  }

  private setAwaitsPin(awaits: boolean): void {
    if (awaits !== this.awaitsPin) this.sandbox.setDataLocked(awaits);
    this.awaitsPin = awaits;
  }

  private switchRadio(): void {
    this.switchCount++;
    const { supplicantWanted, wifiEnabled } = this.switches;
    this.later(() => this.applyRadio(supplicantWanted, wifiEnabled));
  }

  private applyRadio(supplicant: boolean, wifi: boolean, loadMs = this.config.loadMs): void {
    if (this.framework !== 'up' || this.awaitsPin) return;
    if (!supplicant && this.supplicantUp && this.faults.radioNeverStops) return;
    if (this.usesConf && supplicant && !this.store.running) this.loadConf(loadMs);
    if (this.usesConf && !supplicant) {
      this.loading.finish();
      this.store.stop();
    }
    this.supplicantUp = supplicant && (this.store.running || !this.usesConf);
    this.wifiUp = wifi && this.supplicantUp;
    this.roam();
  }

  private later(step: () => void): void {
    this.steps.add(step, this.config.radioMs);
  }
}
