// What an admin should know about a change that is nonetheless allowed. No warning quotes a password.
import type { Warning } from '../common/errors.js';
import { nameSome } from '../common/text.js';
import { doubtText } from '../spreadsheet/text-doubts.js';
import { isRawPsk, type Network } from '../wifi/network.js';
import { type Ssid, ssidLabel } from '../wifi/ssid.js';
import type { NetworkChange } from './network-change.js';
import { searchKey } from './search.js';

/** A network in no group goes to every tablet, so its first group takes it away from most of them. */
export function firstGroupWarnings(changes: readonly NetworkChange[]): Warning[] {
  const names = changes
    .filter(({ before, after }) => before?.groups.length === 0 && after?.groups.length)
    .map(({ ssid }) => ssidLabel(ssid));
  if (names.length === 0) return [];
  const [were, them, their] = names.length === 1 ? ['was', 'it', 'its'] : ['were', 'them', 'their'];
  const message = `${nameSome(names, 10)} ${were} in no group, and so went to every tablet. Tablets in groups other than ${their} new ones lose ${them} at their next provisioning.`;
  return [{ code: 'first-group', message }];
}

export function derivedKeyWarnings(changes: readonly NetworkChange[]): Warning[] {
  const names = changes
    .filter(
      ({ before, after }) => after && hasDerivedKey(after) && after.password !== before?.password,
    )
    .map(({ ssid }) => ssidLabel(ssid));
  if (names.length === 0) return [];
  const message = `${nameSome(names, 10)}: The password is a derived key of 64 hex digits, and not the passphrase that people type. Android 12 cannot use it on an access point that also offers WPA3. Give the passphrase if you know it.`;
  return [{ code: 'derived-key', message }];
}

export function hasDerivedKey({ security, password }: Network): boolean {
  return security === 'wpa2' && isRawPsk(password);
}

/** For one network that is typed in: what an import would say of the same cells, and more. */
export function typedNetworkWarnings(
  before: Network | undefined,
  after: Network,
  catalogue: ReadonlyMap<Ssid, Network>,
): Warning[] {
  const isNewName = after.ssid !== before?.ssid;
  const typed = {
    name: isNewName && ssidLabel(after.ssid),
    password: after.password !== before?.password && after.password,
    identity: after.eap?.identity !== before?.eap?.identity && after.eap?.identity,
  };
  const changes = [{ ssid: after.ssid, before, after }];
  return [
    ...Object.entries(typed).flatMap(([field, text]) => {
      const doubt = text ? doubtText(text) : undefined;
      return doubt ? [{ code: 'doubtful-text', message: `Check the ${field}: ${doubt.text}` }] : [];
    }),
    ...(isNewName ? similarNameWarnings(after.ssid, before?.ssid, catalogue) : []),
    ...derivedKeyWarnings(changes),
    ...firstGroupWarnings(changes),
  ];
}

function similarNameWarnings(
  ssid: Ssid,
  formerSsid: Ssid | undefined,
  catalogue: ReadonlyMap<Ssid, Network>,
): Warning[] {
  const key = searchKey(ssidLabel(ssid));
  const similar = [...catalogue.keys()]
    .filter((other) => other !== formerSsid)
    .map(ssidLabel)
    .filter((name) => searchKey(name) === key);
  if (similar.length === 0) return [];
  const message = `The list already has ${nameSome(similar)}, which differs only in spaces, capitals or accents. A tablet takes that for another network.`;
  return [{ code: 'similar-name', message }];
}
