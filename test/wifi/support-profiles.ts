import { pbkdf2Sync } from 'node:crypto';
import fc from 'fast-check';
import { WifleetError } from '../../src/common/errors.js';
import type { EapSettings, NetworkProfile } from '../../src/wifi/network.js';
import { ssidBytes, toSsid } from '../../src/wifi/ssid.js';
import type { StoredNetwork, StoreDocument } from '../../src/wifi/store-document.js';

export const SEEDED = { seed: 285, numRuns: 300 };

export function profile(
  ssid: string | Uint8Array,
  rest: Partial<NetworkProfile> = {},
): NetworkProfile {
  return {
    ssid: toSsid(ssid),
    security: 'wpa2',
    password: 'correct horse',
    hidden: false,
    priority: 0,
    eap: null,
    ...rest,
  };
}

export function eapProfile(
  ssid: string,
  eap: Partial<EapSettings> = {},
  password = 'staff secret',
) {
  return profile(ssid, {
    security: 'eap',
    password,
    eap: {
      method: 'peap',
      identity: 'ada',
      anonymousIdentity: '',
      phase2: 'mschapv2',
      domain: 'radius.example.edu',
      ...eap,
    },
  });
}

export const ONE_OF_EACH = [
  profile('Lobby', { security: 'open', password: '' }),
  profile('Printer', { security: 'wep', password: 'abcde' }),
  profile('Scanner', { security: 'wep', password: '00112233445566778899aabbcc' }),
  profile('Flat 1', { hidden: true }),
  profile('Flat 2', { password: 'c0ffee00'.repeat(8) }),
  profile('Lab', { security: 'wpa3', password: 'dragon"fly#' }),
  profile('Garden', { security: 'owe', password: '' }),
  eapProfile('Staff'),
  eapProfile('Guests', { method: 'ttls', phase2: 'gtc', anonymousIdentity: 'anon@example.edu' }),
];

export const AWKWARD_TEXTS = [
  'two words',
  '$HOME `id`',
  `it's "quoted"`,
  'a"b#c d e',
  '#1 network',
  'back\\slash\\',
  ' padded  ',
  'Café Zürich',
  'éééé',
  '<b>&amp;]]>',
  'x"\n}\nnetwork={',
  'tab\tand\rreturn',
  'next\u0085line\u2028\ufffd',
  '0011223344',
];

export function adding(document: StoreDocument, ...networks: NetworkProfile[]) {
  return document.edit({ put: networks.map((network) => ({ network })), remove: [] });
}

export function replacing(document: StoreDocument, replaces: number, network: NetworkProfile) {
  return document.edit({ put: [{ network, replaces }], remove: [] });
}

export function stored(network: NetworkProfile) {
  return { ...network, disabled: false };
}

/** The WPA2 key, whether the network holds it or its passphrase. */
export function keyOf({ ssid, password }: Pick<StoredNetwork, 'ssid' | 'password'>) {
  if (password === null || /^[0-9a-f]{64}$/.test(password)) return password;
  return pbkdf2Sync(password, ssidBytes(ssid), 4096, 32, 'sha1').toString('hex');
}

/** The coded error that `action` throws, if any. Any other error fails the test. */
export function failureOf(action: () => unknown) {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof WifleetError) return error;
    throw error;
  }
}

export const anySsid = fc.uint8Array({ minLength: 1, maxLength: 32 });

export const anyText = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...'"#\\ \t\r\n{}=<>&\''),
    fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
    fc.string({ minLength: 1, maxLength: 1 }),
  ),
  minLength: 1,
  maxLength: 15,
});

export const anyPassphrase = fc
  .oneof(anyText, fc.string({ minLength: 8, maxLength: 63, size: 'max' }))
  .filter((text) => Buffer.byteLength(text) >= 8);

/** A good file with a stretch cut out, and random bytes or a stretch of itself put there. */
export function damaged(file: Buffer) {
  const offset = fc.nat(file.length);
  const stretch = fc
    .tuple(offset, fc.nat(60))
    .map(([at, length]) => file.subarray(at, at + length));
  return fc
    .tuple(offset, fc.nat(40), fc.oneof(fc.uint8Array({ maxLength: 3 }), stretch))
    .map(([at, cut, put]) => Buffer.concat([file.subarray(0, at), put, file.subarray(at + cut)]));
}
