import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import type { NetworkProfile } from '../../../src/wifi/network.js';
import { whyUnsupported } from '../../../src/wifi/support.js';
import {
  adding,
  anyPassphrase,
  anySsid,
  anyText,
  AWKWARD_TEXTS,
  eapProfile,
  failureOf,
  keyOf,
  ONE_OF_EACH,
  profile,
  replacing,
  SEEDED,
  stored,
} from '../support-profiles.js';
import { OWN, parse, SAVED, storeWith } from './stores.js';

const KNOWN_TO_ANDROID_8 = `Version ConfigKey SSID PreSharedKey WEPKeys WEPTxKeyIndex HiddenSSID
  RequirePMF Shared Status AllowedKeyMgmt AllowedProtocols AllowedAuthAlgos CreatorUid CreatorName
  SelectionStatus DisableReason IpAssignment ProxySettings Identity AnonIdentity Password CaPath
  DomSuffixMatch EapMethod Phase2Method`.split(/\s+/);

const captures = (xml: string, pattern: RegExp) =>
  [...xml.matchAll(pattern)].map(([, text]) => text);
const sectionOf = (xml: string, tag: string) =>
  xml.slice(xml.indexOf(`<${tag}>`), xml.indexOf(`</${tag}>`));
const heldBy = (api: number) => ONE_OF_EACH.filter((network) => !whyUnsupported(network, api));

function expectSameKey(network: NetworkProfile, api: number) {
  const { networks } = parse(storeWith(api, network), api);
  expect(networks.map((entry) => ({ ...entry, password: keyOf(entry) }))).toEqual([
    { ...stored(network), password: keyOf(network) },
  ]);
}

describe('adding to an XML store', () => {
  it.each([26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36])('writes all that API %i holds', (api) => {
    const xml = storeWith(api, ...heldBy(api));
    expect(parse(xml, api).networks).toEqual(heldBy(api).map(stored));
    for (const tag of ['WifiConfiguration', 'NetworkStatus', 'IpConfiguration']) {
      expect(xml.split(`<${tag}>`)).toHaveLength(heldBy(api).length + 1);
    }
  });

  it.each([26, 27, 28, 29, 30])('writes no name that API %i does not know', (api) => {
    const names = captures(storeWith(api, ...heldBy(api)), / name="(\w+)"/g);
    expect(KNOWN_TO_ANDROID_8).toEqual(expect.arrayContaining(names));
  });

  it('writes the key and bits that Android computes', () => {
    const xml = storeWith(29, ...ONE_OF_EACH);
    expect(captures(xml, /"ConfigKey">&quot;[\w ]+&quot;(\w+)</g).join(' ')).toBe(
      'NONE WEP WEP WPA_PSK WPA_PSK SAE OWE WPA_EAP WPA_EAP',
    );
    expect(captures(xml, /"AllowedKeyMgmt" num="\d">(\w+)</g).join(' ')).toBe(
      '01 01 01 02 02 0001 0002 0c 0c',
    );
  });

  it('writes a passphrase quoted and exact, and a raw key bare', () => {
    const key = 'ab'.repeat(32);
    const xml = storeWith(
      27,
      profile('a', { password: 'a"b#c $` ' }),
      profile('b', { password: key }),
    );
    expect(captures(xml, /"PreSharedKey">(.*)</g)).toEqual(['&quot;a&quot;b#c $` &quot;', key]);
  });

  it('writes the key of a passphrase that Android 12 would count as too short', () => {
    const network = profile('a', { password: 'éééé' });
    expect(storeWith(31, network)).toContain(`>${keyOf(network)}<`);
  });

  it('writes a priority only where there is a field for it', () => {
    const priorityOn = (api: number) =>
      parse(storeWith(api, profile('a', { priority: 4 })), api).networks[0]?.priority;
    expect([33, 35].map(priorityOn)).toEqual([0, 4]);
  });

  it('refuses a network that the version cannot hold', () => {
    const failure = failureOf(() => storeWith(28, profile('Lab', { security: 'wpa3' })));
    expect(failure?.message).toMatch(/"Lab".*WPA3 needs Android 10/);
  });

  it.each(['<NetworkList />', ''])('adds to a store whose list is %j', (list) => {
    const xml = `<WifiConfigStoreData><int name="Version" value="1" />${list}</WifiConfigStoreData>`;
    expect(parse(adding(parse(xml), profile('a'))).networks).toEqual([stored(profile('a'))]);
  });

  it('never leaves two entries with one key', () => {
    const added = adding(parse(SAVED), profile('Vault', { hidden: true }), profile('Vault'));
    expect(parse(added).networks.slice(1)).toEqual([stored(profile('Vault'))]);
    const moved = replacing(parse(SAVED), 0, profile('Vault'));
    expect(parse(moved).networks).toEqual([{ ...stored(profile('Vault')), ...OWN }]);
  });

  it.each(AWKWARD_TEXTS)('keeps %j as SSID and passphrase', (password) => {
    expectSameKey(profile(password, { password }), 27);
  });

  it('keeps any SSID and passphrase', () => {
    const ssids = fc.oneof(
      anySsid,
      anyText.filter((text) => Buffer.byteLength(text) <= 32),
    );
    fc.assert(
      fc.property(ssids, anyPassphrase, (ssid, password) =>
        expectSameKey(profile(ssid, { password }), 34),
      ),
      SEEDED,
    );
  });

  it('keeps any WPA3 and EAP text that it accepts', () => {
    const property = fc.property(anyText, anyText, (identity, password) => {
      const networks = [
        eapProfile('a', { identity }, password),
        profile('b', { security: 'wpa3', password }),
      ];
      fc.pre(networks.every((network) => !whyUnsupported(network, 30)));
      expect(parse(storeWith(30, ...networks), 30).networks).toEqual(networks.map(stored));
    });
    fc.assert(property, SEEDED);
  });
});

describe('changing an XML store', () => {
  it('is byte for byte the same after adding and removing a network', () => {
    const added = parse(adding(parse(SAVED), profile('New')));
    expect(added.edit({ put: [], remove: [2] }).toString()).toBe(SAVED);
  });

  it('changes a password and clears the verdict and the evidence, and touches nothing else', () => {
    expect(replacing(parse(SAVED), 0, profile('Flat 1', { hidden: true })).toString()).toBe(
      SAVED.replace('old password', 'correct horse')
        .replace('<null name="WEPKeys" />\n', '')
        .replace('"Status" value="1"', '"Status" value="2"')
        .replace('"HasEverConnected" value="true"', '"HasEverConnected" value="false"')
        .replace('PERMANENTLY_DISABLED', 'ENABLED')
        .replace('DISABLED_BY_WRONG_PASSWORD', 'ENABLE'),
    );
  });

  it('replaces the list of types and the ciphers when the security changes', () => {
    const wanted = profile('Flat 1', { security: 'open', password: '' });
    const xml = replacing(parse(SAVED), 0, wanted).toString();
    expect(captures(xml, /"SecurityType" value="(\d)"/g)).toEqual(['0']);
    expect(xml).not.toMatch(/AllowedGroupCiphers|old password/);
    expect(xml).toContain('<string name="VendorNote">Küche&#10;&#1;</string>');
    expect(sectionOf(xml, 'IpConfiguration')).toBe(sectionOf(SAVED, 'IpConfiguration'));
  });

  it.each([29, 35])('turns any security into any other on API %i, leaving no secret', (api) => {
    for (const old of ONE_OF_EACH) {
      for (const next of ONE_OF_EACH) {
        const wanted = { ...next, ssid: old.ssid };
        const edited = replacing(parse(storeWith(api, old), api), 0, wanted);
        expect(parse(edited, api).networks).toEqual([stored(wanted)]);
        if (old.password && old.password !== next.password)
          expect(edited.toString()).not.toContain(old.password.slice(0, 6));
      }
    }
  });

  it('replaces an encrypted secret with a plain one', () => {
    const edited = replacing(parse(SAVED), 1, profile('Vault'));
    expect(parse(edited).networks[1]).toEqual(stored(profile('Vault')));
    expect(edited.toString()).not.toContain('EncryptedData');
  });

  it('repairs a wrong key and a missing section', () => {
    const broken = SAVED.replace('WPA_PSK', 'SAE').replace(
      /<NetworkStatus>[^]*?<\/NetworkStatus>/,
      '',
    );
    expect(parse(replacing(parse(broken), 0, profile('Flat 1'))).networks[0]).toEqual({
      ...stored(profile('Flat 1')),
      ...OWN,
    });
  });
});
