import type { Config } from '../options.js';

const OFF = 0;
const ON = 1;
const ON_DESPITE_AIRPLANE = 2;
const OFF_FOR_AIRPLANE = 3;

/** WifiSettingsStore: it works from memory, and reads the settings only when told to. */
export class Switches {
  readonly settings: Record<string, string>;
  airplane = false;
  private wifiState = OFF;

  constructor(private readonly config: Config) {
    this.settings = {
      airplane_mode_on: String(Number(config.airplane)),
      airplane_mode_radios: 'cell,bluetooth,wifi,nfc,wimax',
      airplane_mode_toggleable_radios: 'bluetooth,wifi,nfc',
      wifi_on: String(Number(config.wifi)),
      wifi_scan_always_enabled: '0',
      ...config.settings,
    };
    this.readSettings();
    if (this.grounded && this.wifiState === ON) this.persist(OFF_FOR_AIRPLANE);
  }

  /** The owner wants Wi-Fi, even if airplane mode holds it off for now. */
  get wifiSwitch(): boolean {
    return this.wifiState !== OFF;
  }

  get wifiEnabled(): boolean {
    return this.grounded ? this.wifiState === ON_DESPITE_AIRPLANE : this.wifiSwitch;
  }

  get supplicantWanted(): boolean {
    const scans = this.config.api < 28 && this.settings.wifi_scan_always_enabled === '1';
    return this.wifiEnabled || (scans && !this.grounded);
  }

  readSettings(): void {
    this.airplane = this.settings.airplane_mode_on === '1';
    this.wifiState = Number(this.settings.wifi_on ?? OFF);
  }

  airplaneBroadcast(): void {
    this.airplane = this.settings.airplane_mode_on === '1';
    if (!this.listsWifi('airplane_mode_radios')) return;
    // Up to 8.1 the value stays 3 after airplane mode, with Wi-Fi on.
    const resumes = this.wifiState === OFF_FOR_AIRPLANE && this.config.api >= 28;
    if (this.airplane && this.wifiState === ON) this.persist(OFF_FOR_AIRPLANE);
    if (!this.airplane && (resumes || this.wifiState === ON_DESPITE_AIRPLANE)) this.persist(ON);
  }

  toggleWifi(on: boolean): void {
    if (this.grounded && !this.listsWifi('airplane_mode_toggleable_radios')) return;
    this.persist(on ? (this.grounded ? ON_DESPITE_AIRPLANE : ON) : OFF);
  }

  private get grounded(): boolean {
    return this.airplane && this.listsWifi('airplane_mode_radios');
  }

  private listsWifi(setting: string): boolean {
    return this.settings[setting]?.includes('wifi') ?? setting === 'airplane_mode_radios';
  }

  private persist(state: number): void {
    this.wifiState = state;
    this.settings.wifi_on = String(state);
  }
}
