// The tablet's own settings that an edit drops, in plain words.
import { hasOwnCa, keepsOwnCa } from './ca-file.js';
import { editsInPlace } from './namesakes.js';
import type { NetworkProfile } from './network.js';
import type { Extra, StoredNetwork } from './store-document.js';

/** Both codecs know these. */
export const EXTRAS = {
  serverNames: { name: "its checks of the server's name", survivesEdit: false },
  wepKeys: { name: 'its other WEP keys', survivesEdit: false },
  passpoint: { name: 'its Passpoint profile', survivesEdit: false },
  clientCertificate: { name: 'its client certificate', survivesEdit: true },
} satisfies Record<string, Extra>;

const CA = 'its CA certificate';
const BSSID = 'its pin to one access point';
const AUTO_JOIN = 'auto-join off';

/** Auto-join is no loss here: the catalogue decides it, and the plan names it as a changed field. */
export function lostByPut(old: StoredNetwork, network: NetworkProfile): string[] {
  const inPlace = editsInPlace(old, network);
  return named([
    hasOwnCa(old) && !keepsOwnCa(old, network) && CA,
    old.bssid !== undefined && BSSID,
    ...(old.extras ?? []).map(({ name, survivesEdit }) => !(survivesEdit && inPlace) && name),
  ]);
}

/** For an entry that gives way to `kept`, the one that the edit puts the network into. */
export function lostByRemoval(old: StoredNetwork, kept: StoredNetwork): string[] {
  const has = (name: 'proxy' | 'mac' | 'metered'): boolean =>
    old.options?.[name] !== undefined && old.options[name] !== kept.options?.[name];
  return named([
    hasOwnCa(old) && old.caPath !== kept.caPath && CA,
    old.bssid !== undefined && BSSID,
    old.options?.autoJoin === false && AUTO_JOIN,
    old.staticIp === true && 'its static address',
    has('proxy') && 'its proxy',
    has('mac') && 'its random MAC address',
    has('metered') && 'its metered setting',
    ...(old.extras ?? []).map(({ name }) => name),
  ]);
}

function named(settings: (string | false)[]): string[] {
  return settings.filter((setting) => setting !== false);
}
