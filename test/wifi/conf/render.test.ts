import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { parseConf } from '../parse.js';
import { renderNetworkBlock } from '../../../src/wifi/conf/render.js';
import type { NetworkProfile } from '../../../src/wifi/network.js';
import {
  anyPassphrase,
  anySsid,
  anyText,
  AWKWARD_TEXTS,
  eapProfile,
  failureOf,
  keyOf,
  ONE_OF_EACH,
  profile,
  SEEDED,
  stored,
} from '../support-profiles.js';

const readBack = (network: NetworkProfile) =>
  parseConf(Buffer.from(renderNetworkBlock(network))).networks;

function expectSameKey(network: NetworkProfile) {
  const found = readBack(network).map((entry) => ({ ...entry, password: keyOf(entry) }));
  expect(found).toEqual([{ ...stored(network), password: keyOf(network) }]);
}

describe('renderNetworkBlock', () => {
  it('writes a plain block', () => {
    expect(renderNetworkBlock(profile('Flat 1', { hidden: true, priority: 3 }))).toBe(
      'network={\n\tssid="Flat 1"\n\tscan_ssid=1\n\tkey_mgmt=WPA-PSK\n\tpsk="correct horse"\n\tpriority=3\n}\n',
    );
  });

  it.each(ONE_OF_EACH)('writes $security with one key_mgmt and no id_str', (network) => {
    expect(renderNetworkBlock(network).match(/key_mgmt=|id_str=/g)).toEqual(['key_mgmt=']);
    expect(readBack(network)).toEqual([stored(network)]);
  });

  it('writes 64 hex digits as a raw key', () => {
    const password = 'ab'.repeat(32);
    expect(renderNetworkBlock(profile('a', { password }))).toContain(`\tpsk=${password}\n`);
  });

  it('writes the derived key for a passphrase with both " and #', () => {
    const network = profile('a', { password: 'one"two#three' });
    expect(renderNetworkBlock(network)).toContain(`\tpsk=${keyOf(network)}\n`);
  });

  it('keeps a space at the end of a passphrase', () => {
    expect(readBack(profile('a', { password: 'trailing ' }))[0]?.password).toBe('trailing ');
  });

  it('asks for GTC as an EAP method only inside TTLS', () => {
    const gtc = (method: 'peap' | 'ttls') =>
      renderNetworkBlock(eapProfile('a', { method, phase2: 'gtc' }));
    expect(gtc('ttls')).toContain('phase2="autheap=GTC"');
    expect(gtc('peap')).toContain('phase2="auth=GTC"');
  });

  it.each([
    ['a value that the supplicant would cut', eapProfile('a', {}, 'secret'.repeat(400))],
    ['EAP that checks no server', eapProfile('a', { domain: '' })],
  ])('refuses %s', (_name, network) => {
    const failure = failureOf(() => renderNetworkBlock(network));
    expect(failure?.code).toBe('INVALID_INPUT');
    expect(failure?.message).not.toContain('secret');
  });

  it.each(AWKWARD_TEXTS)('keeps %j as SSID and passphrase', (password) => {
    expectSameKey(profile(password, { password }));
  });

  it('keeps any SSID and passphrase', () => {
    fc.assert(
      fc.property(anySsid, anyPassphrase, (ssid, password) =>
        expectSameKey(profile(ssid, { password })),
      ),
      SEEDED,
    );
  });

  it('keeps any WPA3 and EAP text inside its value', () => {
    const property = fc.property(anyText, anyText, (text, password) => {
      const eap = eapProfile(
        'a',
        { identity: text, anonymousIdentity: text, domain: text },
        password,
      );
      for (const network of [eap, profile('a', { security: 'wpa3', password })]) {
        expect(readBack(network)).toEqual([stored(network)]);
      }
    });
    fc.assert(property, SEEDED);
  });
});
