import { describe, expect, it } from '@jest/globals';
import { warningsFor, whyUnsupported } from '../../src/wifi/support.js';
import { eapProfile, profile } from './support-profiles.js';

const APIS = Array.from({ length: 15 }, (_, index) => 22 + index);
const from = (first: number) => APIS.filter((api) => api >= first);
const upTo = (last: number) => APIS.filter((api) => api <= last);

describe('whyUnsupported', () => {
  it.each([
    ['open', profile('a', { security: 'open', password: '' }), APIS],
    ['WPA2, whatever the passphrase', profile('a', { password: 'bell\x07bell' }), APIS],
    ['EAP', eapProfile('a'), APIS],
    ['WEP of 13 bytes', profile('a', { security: 'wep', password: 'ab'.repeat(13) }), APIS],
    ['WEP of 16 bytes', profile('a', { security: 'wep', password: 'x'.repeat(16) }), upTo(25)],
    ['WEP of 6 bytes', profile('a', { security: 'wep', password: 'abcdef' }), []],
    ['WPA3', profile('a', { security: 'wpa3' }), from(29)],
    ['WPA3 of 64 characters', profile('a', { security: 'wpa3', password: 'a'.repeat(64) }), []],
    ['WPA3 that XML cannot carry', profile('a', { security: 'wpa3', password: 'a\uffff' }), []],
    ['OWE', profile('a', { security: 'owe', password: '' }), from(29)],
    ['EAP with no domain', eapProfile('a', { domain: '' }), []],
    ['EAP that XML cannot carry', eapProfile('a', {}, 'a\x01'), upTo(25)],
    ['EAP too long for a conf line', eapProfile('a', {}, 'é'.repeat(600)), from(26)],
    ['an SSID in UTF-8', profile('図書館 📶'), APIS],
    ['an SSID that is not UTF-8', profile(Uint8Array.of(0xe9)), from(34)],
    ['an SSID with a control character', profile('a\x01'), APIS],
    ['a list of domains', eapProfile('a', { domain: 'a.example;b.example' }), from(29)],
    ['WPA3-Enterprise', { ...eapProfile('a'), security: 'eap-wpa3' as const }, from(29)],
    ['an SSID of 33 bytes', profile('a'.repeat(33)), []],
  ])('knows which versions hold %s', (_name, network, apis) => {
    expect(APIS.filter((api) => !whyUnsupported(network, api))).toEqual(apis);
  });

  it('names the version that is needed', () => {
    expect(whyUnsupported(profile('a', { security: 'wpa3' }), 27)).toBe('WPA3 needs Android 10');
  });
});

describe('warningsFor', () => {
  it.each([
    ['a raw key', 'ab'.repeat(32), [31, 32]],
    ['a passphrase that is written as its key', 'éééé', [31, 32]],
    ['a passphrase', 'correct horse', []],
  ])('knows which versions may not join with %s', (_name, password, apis) => {
    const network = profile('a', { password });
    expect(APIS.filter((api) => warningsFor(network, api).length > 0)).toEqual(apis);
  });
});
