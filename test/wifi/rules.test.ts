import { expect, test } from '@jest/globals';
import type { NetworkField, NetworkPatch } from '../../src/wifi/network.js';
import { applyPatch, changedFields, groupProblem, normaliseGroups } from '../../src/wifi/rules.js';
import { toSsid } from '../../src/wifi/ssid.js';

const SSID = toSsid('Apt 12');
const PSK = { password: 'hunter-one' };
const EAP = { security: 'eap', password: 'hunter', identity: 'me', domain: 'example.edu' } as const;

function after(...patches: NetworkPatch[]) {
  return patches.reduce<ReturnType<typeof applyPatch> | undefined>(
    (last, patch) => applyPatch(SSID, last?.network, patch),
    undefined,
  )!;
}

test.each<[string, NetworkPatch[], object]>([
  ['a password alone means wpa2', [PSK], { security: 'wpa2', hidden: false, eap: null }],
  ['an absent field is kept', [{ ...PSK, hidden: true }, { note: 'n' }], { ...PSK, hidden: true }],
  ['a password closes an open network', [{ security: 'open' }, PSK], { security: 'wpa2' }],
  ['a password leaves wpa3 alone', [{ ...PSK, security: 'wpa3' }, PSK], { security: 'wpa3' }],
  ['opening drops the secrets', [EAP, { security: 'open' }], { password: '', eap: null }],
  ['EAP has defaults', [EAP], { eap: { method: 'peap', phase2: 'mschapv2' } }],
  ['ttls takes pap', [EAP, { eapMethod: 'ttls', phase2: 'pap' }], { eap: { identity: 'me' } }],
  ['wpa2 takes a raw key', [{ password: 'aB'.repeat(32) }], { password: 'aB'.repeat(32) }],
  ['length is in bytes', [{ password: 'éééé' }], { password: 'éééé' }],
  ['WEP takes hex', [{ security: 'wep', password: '0123456789' }], { security: 'wep' }],
  ['a note is tidied', [{ ...PSK, note: ' a\r\nb ' }], { note: 'a\nb' }],
])('%s', (_, patches, network) => {
  expect(after(...patches)).toMatchObject({ network, problems: [] });
});

test.each<[NetworkPatch, NetworkField, RegExp]>([
  [{}, 'password', /has no password/],
  [{ password: '1234567' }, 'password', /7 characters and needs 8\. If it began with 0/],
  [{ password: 'hunter'.repeat(11) }, 'password', /66 characters and may have 63/],
  [{ password: 'hunter\none' }, 'password', /control character/],
  [{ password: 'hunter-\ud800' }, 'password', /control character/],
  [{ ...PSK, security: 'owe' }, 'password', /takes no password/],
  [{ ...PSK, security: 'wep' }, 'password', /WEP key has 5, 13 or 16/],
  [{ password: 'ab'.repeat(32), security: 'wpa3' }, 'password', /no raw key/],
  [{ ...PSK, priority: 1.5 }, 'priority', /0 to 999999/],
  [{ ...PSK, priority: 1_000_000 }, 'priority', /0 to 999999/],
  [{ ...PSK, groups: ['a;b'] }, 'groups', /semicolon/],
  [{ ...PSK, note: 'n'.repeat(1001) }, 'note', /Shorten it to 1000/],
  [{ ...PSK, identity: 'me' }, 'identity', /takes no EAP settings/],
  [{ ...EAP, identity: '' }, 'identity', /no identity/],
  [{ ...EAP, anonymousIdentity: 'a'.repeat(201) }, 'anonymousIdentity', /Shorten it to 200/],
  [{ ...EAP, domain: '' }, 'domain', /needs the domain/],
  [{ ...EAP, domain: '*.example.edu' }, 'domain', /needs the domain/],
  [{ ...EAP, phase2: 'pap' }, 'phase2', /does not pair with pap/],
])('refusal %#', (patch, field, message) => {
  const { problems } = after(patch);
  expect(problems).toEqual([{ field, message: expect.stringMatching(message) }]);
  expect(problems[0]?.message).toMatch(/^"Apt 12" (?!.*(hunter|1234567))/);
});

test.each(['', 'é'.repeat(17)])('refuses the SSID "%s"', (name) => {
  expect(applyPatch(toSsid(name), undefined, PSK).problems).toMatchObject([{ field: 'ssid' }]);
});

test('group names are trimmed, lower-cased, sorted and bounded', () => {
  expect(normaliseGroups([' South', 'north', '', 'NORTH '])).toEqual(['north', 'south']);
  expect(groupProblem('North wing')).toBeUndefined();
  expect([' ', 'a'.repeat(65), 'a,b'].map(groupProblem)).not.toContain(undefined);
});

test('names the fields that differ', () => {
  const { network } = after(EAP);
  const edited = after(EAP, { groups: ['g'], password: 'other', phase2: 'gtc' }).network;
  expect(changedFields(network, structuredClone(network))).toEqual([]);
  expect(changedFields(network, edited)).toEqual(['password', 'groups', 'phase2']);
});
