import type { AccessPoint } from './machine.js';

const AWKWARD = { ssid: 'Résidence "Nord" #2', password: `it's "a" #1 \\ $pass` };
const LOGIN = {
  identity: 'cart-7',
  password: 'pour le rôle "#7"',
  security: 'eap',
  domain: 'campus.test',
};
const PEAP = { ...LOGIN, eap_method: 'peap', phase2: 'mschapv2' };
const TTLS = {
  ...LOGIN,
  password: 'plain login',
  identity: 'cart-8',
  eap_method: 'ttls',
  phase2: 'pap',
};

/** Rows of the catalogue that an Android 7.1 tablet can hold. */
export const ON_TABLET: Record<string, string>[] = [
  { ssid: 'Foyer', security: 'open' },
  { ssid: 'Flat 1', security: 'wpa2', password: 'first flat' },
  { ...AWKWARD, security: 'wpa2', hidden: 'yes' },
  { ssid: 'Public PEAP', ...PEAP },
  { ssid: 'Public TTLS', ...TTLS },
  { ssid: 'Own PEAP', ...PEAP },
  { ssid: 'Own TTLS', ...TTLS },
];
export const WITH_OWN_CA = ['Own PEAP', 'Own TTLS'];
export const TOO_NEW: Record<string, string>[] = [
  { ssid: 'Studio', security: 'wpa3', password: 'third generation' },
  { ssid: 'Terrace', security: 'owe' },
];

const hex = (text: string) => Buffer.from(text).toString('hex');

/** hostapd's list of users: the outer methods, then each login with its inner one. */
export const USERS = [
  `"${PEAP.identity}" PEAP`,
  `"${TTLS.identity}" TTLS`,
  `"${PEAP.identity}" MSCHAPV2 ${hex(PEAP.password)} [2]`,
  `"${TTLS.identity}" TTLS-PAP ${hex(TTLS.password)} [2]`,
  '',
].join('\n');

const open = (ssid: string) => ({ ssid2: hex(ssid) });
const secured = (ssid: string, management: string) => ({
  ...open(ssid),
  wpa: 2,
  rsn_pairwise: 'CCMP',
  wpa_key_mgmt: management,
});
const wpa2 = (ssid: string, password: string) => ({
  ...secured(ssid, 'WPA-PSK'),
  wpa_passphrase: password,
});
const radius = (ssid: string, server: 'public' | 'own' | 'other-domain') => ({
  ...secured(ssid, 'WPA-EAP'),
  ieee8021x: 1,
  eap_server: 1,
  eap_user_file: '/radius/users',
  server_cert: `/radius/${server}`,
  private_key: `/radius/${server}`,
});

export const JOINS: [name: string, point: AccessPoint][] = [
  ['an open network', open('Foyer')],
  ['WPA2', wpa2('Flat 1', 'first flat')],
  [
    'a hidden network with an awkward name and password',
    { ...wpa2(AWKWARD.ssid, AWKWARD.password), ignore_broadcast_ssid: 1 },
  ],
  ['WPA3', { ...secured('Studio', 'SAE'), ieee80211w: 2, sae_password: 'third generation' }],
  ['OWE', { ...secured('Terrace', 'OWE'), ieee80211w: 2 }],
  ['PEAP with a system CA', radius('Public PEAP', 'public')],
  ['TTLS with a system CA', radius('Public TTLS', 'public')],
  ["PEAP with a CA of one's own", radius('Own PEAP', 'own')],
  ["TTLS with a CA of one's own", radius('Own TTLS', 'own')],
];

const UNKNOWN_CA = /CERT-ERROR .*unable to get local issuer certificate/;

/** Each with the reason that the supplicant must give, so that a dead radio proves nothing. */
export const REFUSALS: [name: string, point: AccessPoint, reason: RegExp][] = [
  ['a wrong password', wpa2('Flat 1', 'another password'), /reason=WRONG_KEY/],
  ['a server of another domain', radius('Public PEAP', 'other-domain'), /Domain suffix mismatch/],
  ['a CA that the system does not trust', radius('Public TTLS', 'own'), UNKNOWN_CA],
  ["a system CA in place of one's own", radius('Own PEAP', 'public'), UNKNOWN_CA],
];
