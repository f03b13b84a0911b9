import { androidHas } from '../../wifi/android-versions.js';

/** The switches that decide whether Wi-Fi runs (WifiSettingsStore). */
export interface RadioState {
  airplane: boolean;
  /** `despite-airplane`: switched on again while in airplane mode. */
  wifi: 'on' | 'off' | 'despite-airplane';
  airplaneStopsWifi: boolean;
  scanAlways: boolean;
  /** The Wi-Fi switch is no longer where this says, so it has to be set, not assumed. */
  switchMoved?: boolean;
}

const KEYS = ['airplane_mode_on', 'wifi_on', 'airplane_mode_radios', 'wifi_scan_always_enabled'];

/** Each `settings` call starts a Java VM, so ask once where Android can list. */
export function readRadioScript(api: number): string {
  if (androidHas(api, 'toybox')) return 'settings list global';
  return `for k in ${KEYS.join(' ')}; do echo $k=$(settings get global $k); done`;
}

/** `null` when Android did not answer. */
export function parseRadio(text: string): RadioState | null {
  const [airplaneOn, wifiOn, radios, scanAlways] = KEYS.map(
    (key) => new RegExp(`^${key}=(\\S*)`, 'm').exec(text)?.[1],
  );
  if (![airplaneOn, wifiOn].some((value) => /^\d$/.test(value ?? ''))) return null;
  const airplane = airplaneOn === '1';
  // wifi_on is 3 when airplane mode turned Wi-Fi off, and can stay 3 once it is back.
  const isOn = /^[123]$/.test(wifiOn ?? '');
  return {
    airplane,
    wifi: airplane && wifiOn === '2' ? 'despite-airplane' : isOn ? 'on' : 'off',
    airplaneStopsWifi: radios === undefined || radios === 'null' || radios.includes('wifi'),
    scanAlways: scanAlways === '1',
  };
}

/** What keeps Wi-Fi from running, if anything does. */
export function whyRadioIsOff({ airplane, wifi, airplaneStopsWifi }: RadioState): string | null {
  if (wifi === 'off') return airplane ? 'airplane mode on, Wi-Fi off' : 'Wi-Fi off';
  return airplane && airplaneStopsWifi && wifi === 'on' ? 'airplane mode on' : null;
}
