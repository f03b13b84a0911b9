import { ssidBytes } from '../ssid.js';
import type { KeyForm, StoredNetwork } from '../store-document.js';

const SUFFIXES: Partial<Record<StoredNetwork['security'], string>> = {
  open: 'NONE',
  wep: 'WEP',
  wpa2: 'WPA_PSK',
  eap: 'WPA_EAP',
};

/** What Android 5 to 7 call a network in id_str and in their other files (WifiConfiguration.configKey). */
export function confKey(
  network: Pick<StoredNetwork, 'ssid' | 'security' | 'trust'>,
  form: KeyForm = 'plain',
): string | undefined {
  const suffix = SUFFIXES[network.trust ? 'eap' : network.security];
  return (
    suffix && `"${ssidBytes(network.ssid).toString()}"${form === 'dashed' ? '-' : ''}${suffix}`
  );
}
