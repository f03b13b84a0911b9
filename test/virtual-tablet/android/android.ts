import { setTimeout as sleep } from 'node:timers/promises';
import type { Config, Faults } from '../options.js';
import type { Sandbox } from '../shell/sandbox.js';
import { CONF_PATH, CONF_TEMPLATE, ConfStore } from './conf-store.js';
import { SYSTEM, WIFI } from './disk.js';
import { Switches } from './switches.js';
import type { WifiStore } from './wifi-store.js';
import { XmlStore } from './xml-store.js';

/** system_server exists while 'starting' and 'stopping', but answers only when 'up'. */
type Framework = 'down' | 'starting' | 'up' | 'stopping' | 'crashing';

/** The framework and the supplicant. Every change takes `radioMs`, and changes queue up. */
export class Android {
  readonly switches: Switches;
  readonly store: WifiStore;
  readonly broadcasts: string[][] = [];
  framework: Framework = 'down';
  supplicantUp = false;
  wifiUp = false;
  bootCompleted = false;
  switchCount = 0;
  /** Counts starts of system_server, which give it a new process id. */
  generation = 0;
  private queue = Promise.resolve();
  private power = new AbortController();
  private readonly usesConf: boolean;

  constructor(
    private readonly config: Config,
    sandbox: Sandbox,
    private readonly faults: Faults,
  ) {
    this.usesConf = config.api < 26;
    this.switches = new Switches(config);
    this.store = new (this.usesConf ? ConfStore : XmlStore)(config, sandbox, faults);
    if (!this.usesConf) {
      sandbox.disk.write(sandbox.hostPath(CONF_PATH), CONF_TEMPLATE, SYSTEM, 0o660).gid = WIFI;
    }
    if (config.store === null) return;
    this.store.install(config.store);
    this.store.recognise();
  }

  /** Boots at once, or through the slow start that follows a reboot. */
  powerOn(slowly = false): void {
    if (this.usesConf && this.store.read()) this.store.attributes().mode = 0o660;
    this.framework = 'starting';
    if (slowly) this.later(() => this.finishStart());
    else this.finishStart();
  }

  powerOff(): void {
    this.power.abort();
    this.power = new AbortController();
    this.store.powerOff();
    this.framework = 'down';
    this.supplicantUp = this.wifiUp = this.bootCompleted = false;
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
    this.next(() => {
      if (this.framework !== 'down') this.framework = 'stopping';
    });
    this.later(() => {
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
    this.next(() => {
      if (this.framework !== 'down') return;
      this.framework = this.faults.startNeedsReboot ? 'crashing' : 'starting';
    });
    this.later(() => {
      if (this.framework === 'starting') this.finishStart();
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
    for (let seen; seen !== this.queue;) await (seen = this.queue);
  }

  private finishStart(): void {
    this.generation++;
    this.store.stop();
    this.store.listed = [];
    this.supplicantUp = false;
    this.switches.readSettings();
    if (!this.usesConf) this.store.start();
    this.framework = this.usesConf || this.store.running ? 'up' : 'crashing';
    this.bootCompleted ||= this.framework === 'up';
    this.applyRadio(this.switches.supplicantWanted, this.switches.wifiEnabled);
  }

  private switchRadio(): void {
    this.switchCount++;
    const { supplicantWanted, wifiEnabled } = this.switches;
    this.later(() => this.applyRadio(supplicantWanted, wifiEnabled));
  }

  private applyRadio(supplicant: boolean, wifi: boolean): void {
    if (this.framework !== 'up') return;
    if (!supplicant && this.supplicantUp && this.faults.radioNeverStops) return;
    if (this.usesConf && supplicant && !this.store.running) this.store.start();
    if (this.usesConf && !supplicant) this.store.stop();
    this.supplicantUp = supplicant && this.store.running;
    this.wifiUp = wifi && this.supplicantUp;
  }

  private later(step: () => void): void {
    this.next(step, this.config.radioMs);
  }

  private next(step: () => void, ms = 0): void {
    const { signal } = this.power;
    this.queue = this.queue.then(async () => {
      if (ms > 0) await sleep(ms, null, { signal }).catch(() => null);
      if (!signal.aborted) step();
    });
  }
}
