import { Budget } from '../../spreadsheet/budget.js';
import type { Security } from '../../wifi/network.js';
import { ssidFromHex, ssidText, toSsid } from '../../wifi/ssid.js';
import { LATER_WEP_KEY } from '../../wifi/store-document.js';
import {
  cannotHold,
  type Entry,
  type LeftOut,
  type Settings,
  openNetwork,
  sourceFromEntries,
  withSettings,
} from '../entries/entry.js';
import type { ImportSource } from '../source.js';
import {
  all,
  descendants,
  exactAt,
  first,
  parseXml,
  wordAt,
  type XmlElement,
} from '../syntax/xml-tree.js';
import { readWindowsEap } from './eap.js';

const AUTHENTICATIONS = new Map<string, Security>([
  ['open', 'open'],
  ['shared', 'wep'],
  ['owe', 'owe'],
  ['wpapsk', 'wpa2'],
  ['wpa2psk', 'wpa2'],
  ['wpa3sae', 'wpa3'],
  ['wpa', 'eap'],
  ['wpa2', 'eap'],
  ['wpa3ent', 'eap-wpa3'],
]);
const PROTECTED =
  'its key is encrypted for one Windows computer. Export it there as an administrator, with: netsh wlan export profile key=clear';

/** Microsoft's WLAN_profile schema: alone, in a group policy, or as text in an MDM's SyncML. */
export async function readWindowsProfiles(bytes: Buffer, budget: Budget): Promise<ImportSource> {
  // An MDM takes its commands one after another, with no element around them.
  const document = await parseXml(bytes, budget, { fragment: true });
  return sourceFromEntries(entriesOf(document, budget), 'windows');
}

async function* entriesOf(document: XmlElement, budget: Budget): AsyncGenerator<Entry> {
  for (const profile of descendants(document, 'WLANProfile')) yield* readProfile(profile);
  for (const { text } of descendants(document, 'Data')) {
    if (!text.includes('WLANProfile')) continue;
    const inner = await parseXml(Buffer.from(text), budget);
    for (const profile of descendants(inner, 'WLANProfile')) yield* readProfile(profile);
  }
}

/** A profile's own name is only a label. It may list several SSIDs. */
function* readProfile(profile: XmlElement): Generator<Entry> {
  const security = readSecurity(profile);
  const mode = wordAt(profile, 'connectionMode')?.toLowerCase();
  if (all(profile, 'SSIDConfig', 'SSID').length === 0) yield { ssid: undefined, ...security };
  for (const config of all(profile, 'SSIDConfig')) {
    const patch = {
      hidden: wordAt(config, 'nonBroadcast') ? isTrue(config, 'nonBroadcast') : undefined,
      autoJoin: mode ? mode !== 'manual' : undefined,
      // Windows writes false where nobody chose.
      mac: isTrue(profile, 'MacRandomization', 'enableRandomization')
        ? ('random' as const)
        : undefined,
    };
    for (const element of all(config, 'SSID')) {
      const [hex, name = ''] = [wordAt(element, 'hex'), exactAt(element, 'name')];
      const ssid = hex ? ssidFromHex(hex) : toSsid(name);
      // Windows writes the name in its own code page, so only ASCII can be compared.
      const differs =
        ssid &&
        /^[ -~]+$/.test(name) &&
        /^[ -~]+$/.test(ssidText(ssid) ?? '') &&
        ssid !== toSsid(name);
      const note = differs && 'is named by its <hex>, as Windows does, though its <name> differs.';
      yield { ssid, ...withSettings(security, patch, note) };
    }
  }
}

function readSecurity(profile: XmlElement): Settings | LeftOut {
  if (wordAt(profile, 'connectionType')?.toUpperCase() === 'IBSS') return cannotHold('ad hoc');
  if (first(profile, 'Hotspot2')) return cannotHold('Passpoint');
  const settings = first(profile, 'MSM', 'security');
  const kinds = first(settings, 'authEncryption');
  const authentication = wordAt(kinds, 'authentication')?.toLowerCase() ?? '';
  if (/^wpa3(?:ent192)?$/.test(authentication)) return cannotHold('192-bit WPA3-Enterprise');
  let security = AUTHENTICATIONS.get(authentication);
  if (!security) return { leftOut: 'its <authentication> is missing or unknown.' };
  if (security === 'eap' || security === 'eap-wpa3') {
    return readWindowsEap(first(settings, 'OneX'), security === 'eap-wpa3');
  }
  if (isTrue(kinds, 'useOneX')) return cannotHold('802.1X with WEP');
  if (security === 'open' && wordAt(kinds, 'encryption')?.toUpperCase() === 'WEP') security = 'wep';
  if (security === 'wep' && Number(wordAt(settings, 'keyIndex')) > 0)
    return cannotHold(LATER_WEP_KEY);
  const password = exactAt(settings, 'sharedKey', 'keyMaterial');
  if (security === 'open' || security === 'owe') return openNetwork(security, password);
  // In transition mode the profile joins WPA2 too, which every Android can.
  if (security === 'wpa3' && isTrue(kinds, 'transitionMode')) security = 'wpa2';
  const isProtected =
    isTrue(settings, 'sharedKey', 'protected') || /^01000000D08C9DDF/i.test(password ?? '');
  return isProtected ? { leftOut: PROTECTED } : { patch: { security, password } };
}

function isTrue(parent: XmlElement | undefined, ...path: string[]): boolean {
  return /^(?:true|1)$/i.test(wordAt(parent, ...path) ?? '');
}
