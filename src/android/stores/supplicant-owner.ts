import type { RadioState } from '../read/radio.js';
import { sequence } from '../shell/script.js';
import type { StoreOwner } from './wifi-store.js';

// The setting alone does nothing: the Wi-Fi service reacts to the broadcast.
function airplaneMode(on: boolean): string {
  return sequence(
    `settings put global airplane_mode_on ${Number(on)}`,
    `am broadcast -a android.intent.action.AIRPLANE_MODE --ez state ${String(on)}`,
  );
}

/** Airplane mode leaves such a radio on, so its own switch is needed too. */
function outlivesAirplaneMode(found: RadioState): boolean {
  return found.wifi === 'despite-airplane' || !found.airplaneStopsWifi;
}

function usesWifiSwitch(found: RadioState): boolean {
  return found.switchMoved === true || outlivesAirplaneMode(found);
}

/** Scanning keeps the supplicant alive with Wi-Fi off, unless airplane mode covers it. */
function scanning(found: RadioState, on: boolean): string | false {
  const needed = found.scanAlways && !found.airplaneStopsWifi;
  return needed && `settings put global wifi_scan_always_enabled ${Number(on)}`;
}

/** Up to Android 7.1: wpa_supplicant, which airplane mode stops (WifiController). */
export const supplicantOwner: StoreOwner = {
  name: 'Wi-Fi',
  startDeadline: 'radioStart',
  needsRadio: true,

  process: 'wpa_supplicant',
  // Tablets with Wi-Fi Direct run it under the second name.
  services: ['wpa_supplicant', 'p2p_supplicant'],

  stop: (found) =>
    sequence(
      scanning(found, false),
      airplaneMode(true),
      usesWifiSwitch(found) && 'svc wifi disable',
    ),

  start: (found) =>
    sequence(
      airplaneMode(false),
      (found.wifi === 'off' || usesWifiSwitch(found)) && 'svc wifi enable',
    ),

  restore: (found) =>
    sequence(
      found.wifi === 'off' && 'svc wifi disable',
      found.wifi === 'on' &&
        found.switchMoved === true &&
        `${airplaneMode(false)}; svc wifi enable`,
      airplaneMode(found.airplane),
      found.wifi !== 'off' && outlivesAirplaneMode(found) && 'svc wifi enable',
      scanning(found, true),
    ),

  startRestores: (found) => !found.airplane && found.wifi === 'on' && found.airplaneStopsWifi,
};
