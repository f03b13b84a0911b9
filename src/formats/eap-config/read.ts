import { Budget } from '../../spreadsheet/budget.js';
import { toSsid } from '../../wifi/ssid.js';
import { type Entry, sourceFromEntries } from '../entries/entry.js';
import type { ImportSource } from '../source.js';
import { all, descendants, exactAt, parseXml, type XmlElement } from '../syntax/xml-tree.js';
import { readEapMetadata } from './methods.js';

/** The EAP metadata (draft-winter-opsawg-eap-metadata) that eduroam's CAT hands out. */
export async function readEapConfig(bytes: Buffer, budget: Budget): Promise<ImportSource> {
  return sourceFromEntries(entriesOf(await parseXml(bytes, budget)), 'eap-config');
}

function* entriesOf(document: XmlElement): Generator<Entry> {
  for (const provider of descendants(document, 'EAPIdentityProvider')) {
    const settings = readEapMetadata(
      all(provider, 'AuthenticationMethods', 'AuthenticationMethod'),
    );
    const places = all(provider, 'CredentialApplicability', 'IEEE80211');
    const names = new Set(places.map((place) => exactAt(place, 'SSID') ?? '').filter(Boolean));
    for (const name of names) yield { ssid: toSsid(name), ...settings };
    if (names.size === 0) yield { ssid: undefined, leftOut: 'it names no SSID, as for Passpoint.' };
  }
}
