import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { parseXmlStore } from '../parse.js';
import {
  adding,
  damaged,
  eapProfile,
  failureOf,
  profile,
  SEEDED,
  stored,
} from '../support-profiles.js';
import { OWN, parse, SAVED, storeWith } from './stores.js';

const withVersion = (version: string) =>
  SAVED.replace('"Version" value="3"', `"Version" value="${version}"`);
const first = (xml: string, api?: number) => parse(xml, api).networks[0];

describe('reading an XML store', () => {
  it('ignores an automatic upgrade to WPA3, and gives null for an encrypted secret', () => {
    expect(parse(SAVED).networks).toEqual([
      {
        ...profile('Flat 1', { password: 'old password', hidden: true }),
        ...OWN,
        disabled: true,
        disabledReason: 'NETWORK_SELECTION_DISABLED_BY_WRONG_PASSWORD',
        everConnected: true,
      },
      { ...stored(profile('Vault')), password: null },
    ]);
  });

  it('accepts a BOM and CRLF', () => {
    expect(parse(`\ufeff${SAVED.replaceAll('\n', '\r\n')}`).networks).toEqual(
      parse(SAVED).networks,
    );
  });

  it.each([
    ['AUTHENTICATION_NO_CREDENTIALS', true],
    ['BY_WIFI_MANAGER', false],
    ['BY_USER_SWITCH', false],
    ['NO_INTERNET_PERMANENT', false],
  ])('counts %s as given up: %s', (reason, disabled) => {
    expect(first(SAVED.replace('BY_WRONG_PASSWORD', reason))?.disabled).toBe(disabled);
  });

  it('does not count a temporary verdict, which Android forgets', () => {
    expect(first(SAVED.replace('PERMANENTLY', 'TEMPORARY'))?.disabled).toBe(false);
  });

  it.each([
    [/ConfigKey/, SAVED.replace('WPA_PSK', 'NONE')],
    [/IpConfiguration/, SAVED.replace(/<IpConfiguration>[^]*?<\/IpConfiguration>/, '')],
    [/SSID/, SAVED.replace('"SSID">&quot;', '"SSID">')],
    [/too short/, SAVED.replace('old password', 'short')],
  ])('reports the defect %s', (defect, xml) => {
    expect(first(xml)?.defect).toMatch(defect);
  });

  it('knows that a WPA3 key is wrong before Android 10', () => {
    const xml = storeWith(29, profile('Lab', { security: 'wpa3' }));
    expect(first(xml, 28)?.defect).toMatch(/ConfigKey/);
  });

  it('accepts the key of a network that is private to a user', () => {
    const xml = storeWith(27, profile('a'))
      .replace('WPA_PSK', 'WPA_PSK-10')
      .replace('"Shared" value="true"', '"Shared" value="false"');
    expect(parse(xml, 27).networks).toEqual([stored(profile('a'))]);
  });

  it('reads WPA3-Enterprise', () => {
    const xml = storeWith(33, eapProfile('a'))
      .replace('WPA_EAP', 'WPA3_EAP')
      .replace('"SecurityType" value="3"', '"SecurityType" value="9"');
    expect(parse(xml).networks).toEqual([{ ...stored(eapProfile('a')), security: 'eap-wpa3' }]);
  });

  it.each([
    [/PEAP or TTLS/, '"EapMethod" value="0"', '"EapMethod" value="1"'],
    [/192-bit/, '"SecurityType" value="3"', '"SecurityType" value="5"'],
    [/Passpoint/, '<boolean', '<string name="FQDN">example.edu</string><boolean'],
  ])('describes what the catalogue cannot hold: %s', (description, ours, theirs) => {
    expect(first(storeWith(33, eapProfile('a')).replace(ours, theirs))).toMatchObject({
      security: 'other',
      description: expect.stringMatching(description),
    });
  });
});

describe('refusing an XML store', () => {
  it.each([
    ['binary XML', 'ABX\0\x10', 'STORE_BINARY'],
    ['an empty file', '', 'STORE_UNPARSEABLE'],
    ['a file that is cut short', SAVED.slice(0, 280), 'STORE_UNPARSEABLE'],
    ['a bare ampersand', SAVED.replace('old password', 'old &password'), 'STORE_UNPARSEABLE'],
    ['a wrong end tag', SAVED.replace('</NetworkStatus>', '</password>'), 'STORE_UNPARSEABLE'],
    ['a second root', `${SAVED}<more />`, 'STORE_UNPARSEABLE'],
    ['another document', '<html></html>', 'STORE_UNPARSEABLE'],
    ['a DOCTYPE', SAVED.replace('\n', '<!DOCTYPE a [<!ENTITY b "c">]>'), 'STORE_UNPARSEABLE'],
    ['deep nesting', `${'<a>'.repeat(1e5)}${'</a>'.repeat(1e5)}`, 'STORE_UNPARSEABLE'],
    ['too many networks', SAVED.replace('<Network>', `${'<Network/>'.repeat(5e4)}$&`), 'TOO_LARGE'],
    ['an unknown version', withVersion('4'), 'STORE_VERSION'],
    ['Version 2', withVersion('2'), 'STORE_VERSION'],
    ['an Integrity section', SAVED.replace('<NetworkList>', '<Integrity />$&'), 'STORE_VERSION'],
  ])('refuses %s without quoting it', (_name, xml, code) => {
    const failure = failureOf(() => parse(xml));
    expect(failure?.code).toBe(code);
    expect(failure?.message).not.toContain('password');
  });

  it("refuses a version above the tablet's own", () => {
    expect(failureOf(() => parse(SAVED, 28))?.code).toBe('STORE_VERSION');
  });

  it.each(['1', '2', '3'])('reads Version %s for an import', (version) => {
    expect(parseXmlStore(Buffer.from(withVersion(version))).networks).toHaveLength(2);
  });

  it('gives any bytes a coded error, or a document that can be edited', () => {
    const files = fc.oneof(
      fc.uint8Array().map((bytes) => Buffer.from(bytes)),
      damaged(Buffer.from(SAVED)),
    );
    const property = fc.property(files, (bytes) => {
      if (failureOf(() => parse(bytes))) return;
      const document = parse(bytes);
      expect(adding(document).equals(bytes)).toBe(true);
      const put = [{ network: profile('New'), replaces: 0 }];
      const [edited] = parse(document.edit({ put, remove: [] })).networks;
      expect(edited).toMatchObject(stored(profile('New')));
      expect(edited?.defect).toBeUndefined();
    });
    fc.assert(property, { ...SEEDED, numRuns: 2000 });
  });
});
