import { X509Certificate } from 'node:crypto';
import { rootCertificates } from 'node:tls';
import { describe, expect, test } from '@jest/globals';
import { makeCa } from '../support/make-ca.js';
import { importing, network } from './importing.js';
import {
  appleProfile,
  eapConfig,
  eapMethod,
  onc,
  windowsKey,
  windowsProfile,
  xmlPlist,
} from './profile-writers.js';

const ca = new X509Certificate(makeCa('Campus CA').pem);
const [pem, base64] = [ca.toString(), ca.raw.toString('base64')];
const LOGIN = { identity: 'cart@example.edu', password: 'hunter-login' };
const named = (name: string) => `<SSID><name>${name}</name></SSID>`;

describe('Windows', () => {
  test.each([
    [windowsKey('WPA3SAE', 'hunter-one'), 'wpa3'],
    [
      windowsKey('WPA3SAE', 'hunter-one', { more: '<transitionMode>true</transitionMode>' }),
      'wpa2',
    ],
    [windowsKey('WPAPSK', 'hunter-one', { cipher: 'TKIP' }), 'wpa2'],
    [windowsKey('open', 'ABCDE', { cipher: 'WEP' }), 'wep'],
    [windowsKey('open', '', { cipher: 'none' }), 'open'],
    [windowsKey('OWE', ''), 'owe'],
  ])('reads security %#', async (settings, security) => {
    expect((await importing(windowsProfile(named('A'), settings))).put).toMatchObject([
      { security },
    ]);
  });

  test('takes each SSID, by its hex first, under a prefix, in UTF-16 or inside SyncML', async () => {
    const ssids = `<SSID><hex>CAE9</hex><name>??</name></SSID>${named('B')}`;
    const plain = windowsProfile(
      ssids,
      windowsKey('WPA2PSK', 'hunter-one'),
      '<connectionMode>manual</connectionMode>',
    );
    for (const file of [
      plain.replace(/<(\/?)/g, '<$1w:').replace('xmlns', 'xmlns:w'),
      Buffer.from(`\ufeff\r\n<?xml version="1.0" encoding="US-ASCII"?>${plain}`, 'utf16le'),
      `<Replace><Item><Data>${plain.replaceAll('<', '&lt;')}</Data></Item></Replace>`,
    ]) {
      const { names, put } = await importing(file);
      expect(names).toEqual(['\\xca\\xe9', 'B']);
      expect(put[1]).toMatchObject({ password: 'hunter-one', options: { autoJoin: false } });
    }
  });

  test('says how to export a key that is encrypted, and keeps the stored one', async () => {
    const file = windowsProfile(
      named('A'),
      windowsKey('WPA2PSK', 'ab'.repeat(32)).replace('false', 'true'),
    );
    const { put, warnings } = await importing(file, { stored: [network('A')] });
    expect([put, warnings]).toEqual([[], expect.stringContaining('key=clear')]);
  });

  test('finds a public CA by its thumbprint, and asks for any other', async () => {
    const profile = ({ fingerprint }: X509Certificate) =>
      windowsProfile(
        named('Staff'),
        `<authEncryption><authentication>WPA3ENT</authentication></authEncryption><OneX><EAPConfig><EapHostConfig>
        <EapMethod><Type>21</Type></EapMethod><Config><EapTtls><ServerValidation><ServerNames>.*\\.example\\.edu;nps.example.org</ServerNames>
        <TrustedRootCAHash>${fingerprint.replace(/:0?/g, ' ')} </TrustedRootCAHash></ServerValidation>
        <Phase2Authentication><PAPAuthentication/></Phase2Authentication></EapTtls></Config></EapHostConfig></EAPConfig></OneX>`,
      );
    const root = new X509Certificate(rootCertificates[3]);
    expect((await importing(profile(root), LOGIN)).put).toMatchObject([
      {
        security: 'eap-wpa3',
        eap: { method: 'ttls', phase2: 'pap', domain: 'example.edu;nps.example.org' },
        options: { caCert: root.toString() },
      },
    ]);
    expect((await importing(profile(ca), LOGIN)).warnings).toMatch(/thumbprint \w{40}.*--ca-file/);
    expect((await importing(profile(ca), { ...LOGIN, caCert: pem })).put).toMatchObject([
      { options: { caCert: pem } },
    ]);
  });
});

test('ONC in a policy brings EAP, CA and proxy, and names what it cannot', async () => {
  const EAP = {
    Outer: 'PEAP',
    Identity: '${LOGIN_ID}',
    ServerCARefs: ['ca'],
    DomainSuffixMatch: ['example.edu'],
  };
  const Manual = { HTTPProxy: { Host: 'proxy.example.edu', Port: 3128 } };
  const configuration = onc(
    [
      {
        WiFi: { SSID: 'Staff', Security: 'WPA-EAP', EAP },
        ProxySettings: { Type: 'Manual', Manual, ExcludeDomains: ['.example.edu', '<local>'] },
      },
      {
        WiFi: {
          HexSSID: '4f6c64',
          Security: 'WEP-PSK',
          Passphrase: '0x0102030405',
          AutoConnect: false,
        },
        Metered: true,
      },
      { WiFi: { SSID: 'Cards', Security: 'WPA-EAP', EAP: { Outer: 'EAP-TLS' } } },
      { WiFi: { SSID: 'Masked', Security: 'WPA-PSK', Passphrase: '********' } },
      { Type: 'VPN' },
    ],
    [{ GUID: 'ca', Type: 'Authority', X509: base64 }],
  );
  const file = JSON.stringify({ name: 'policy', openNetworkConfiguration: configuration });
  const { put, warnings, report } = await importing(file, {
    ...LOGIN,
    stored: [network('Gone')],
    replace: true,
  });
  expect(put).toMatchObject([
    {
      eap: { identity: LOGIN.identity, phase2: 'mschapv2' },
      options: { caCert: pem, proxy: 'proxy.example.edu:3128', proxyBypass: '*.example.edu' },
    },
    { security: 'wep', password: '0102030405', options: { autoJoin: false, metered: true } },
  ]);
  expect(report).toMatchObject({ format: 'onc', skipped: 3, removed: 1 });
  expect(warnings).toMatch(
    /"Staff".*exceptions[^]*"Cards".*EAP-TLS[^]*"Masked".*masked[^]*not a Wi-Fi/,
  );
});

test("Apple's profile brings EAP, its anchor and its proxy", async () => {
  const EAPClientConfiguration = {
    AcceptEAPTypes: [13, 21],
    TTLSInnerAuthentication: 'PAP',
    UserName: 'me',
    UserPassword: 'hunter-one',
    OuterIdentity: 'anonymous',
    TLSTrustedServerNames: ['wpa.*.example.edu'],
    PayloadCertificateAnchorUUID: ['AB-1'],
  };
  const profile = appleProfile(
    { PayloadType: 'com.apple.security.root', PayloadUUID: 'ab-1', PayloadContent: ca.raw },
    {
      SSID_STR: 'Staff',
      EncryptionType: 'WPA',
      EAPClientConfiguration,
      ProxyType: 'Auto',
      ProxyPACURL: 'http://example.edu/a.pac',
    },
    { SSID_STR: 'Guest', EncryptionType: 'None', AutoJoin: false, ProxyType: 'Auto' },
    { SSID_STR: 'Asks', EncryptionType: 'Any' },
    { DomainName: 'example.edu', IsHotspot: true },
  );
  const { put, warnings } = await importing(xmlPlist(profile));
  expect(put).toMatchObject([
    {
      password: 'hunter-one',
      eap: { method: 'ttls', phase2: 'pap', anonymousIdentity: 'anonymous', domain: 'example.edu' },
      options: { caCert: pem, proxy: 'http://example.edu/a.pac' },
    },
    { security: 'open', options: { autoJoin: false } },
  ]);
  expect(warnings).toMatch(/"Guest".*WPAD[^]*"Asks".*no password[^]*Passpoint/);
});

describe('NetworkManager', () => {
  const keyfile = (rest: string) =>
    `# By hand\n[802-11-wireless]\nssid = Lab\n${rest.replaceAll('|', '\n')}\n`;
  const eap =
    '[wifi-security]|key-mgmt=wpa-eap|[802-1x]|eap=peap;|identity=me|password=pw|phase2-auth=gtc|altsubject-matches=DNS:a.example.edu;';

  test.each([
    ['', { security: 'open' }],
    [
      '[802-11-wireless-security]|key-mgmt=sae|psk="in quotes" # and all',
      { security: 'wpa3', password: '"in quotes" # and all' },
    ],
    [
      '[wifi-security]|key-mgmt=none|wep-tx-keyidx=0|wep-key0=AAAAA|wep-key1=BBBBB',
      { security: 'wep', password: 'AAAAA' },
    ],
    ['[connection]|autoconnect=false|metered=1', { options: { autoJoin: false, metered: true } }],
    [
      `${eap}|ca-cert=/etc/ssl/certs/ca-certificates.crt`,
      { eap: { phase2: 'gtc', domain: 'a.example.edu' } },
    ],
    [`${eap}|ca-cert=data:;base64,${base64}`, { options: { caCert: pem } }],
  ])('reads settings %#', async (rest, expected) => {
    expect((await importing(keyfile(rest))).put).toMatchObject([expected]);
  });

  test.each([
    ['[wifi-security]|key-mgmt=wpa-psk|psk-flags=1', /keyring/],
    ['security=802-11-wireless-security', /key-mgmt is missing/],
    ['mode=ap', /hotspot/],
    ['[wifi-security]|key-mgmt=none|wep-tx-keyidx=1|wep-key1=BBBBB', /key index/],
    [`${eap}|ca-cert=/home/me/ca.pem`, /certificate, \/home\/me\/ca.pem, is not in the file/],
    [eap, /names no CA certificate/],
  ])('leaves out %s', async (rest, reason) => {
    const { put, warnings } = await importing(keyfile(rest));
    expect([put, warnings]).toEqual([[], expect.stringMatching(reason)]);
  });
});

describe('QR text', () => {
  test.each([
    ['WIFI:T:WPA;S:"CAFE";P:"12345678";;', 'CAFE', { password: '12345678' }],
    ['QR-Code:WIFI:S:A;P:back\\slash;', 'A', { security: 'wpa2', password: 'back\\slash' }],
    ['Stickers\n\n"WIFI:S:A;T:;P:;H:;;"', 'A', { security: 'open' }],
    [
      'WIFI:T:WPA;R:1;S:A%3BB;P:hunter%25one;;',
      'A;B',
      { security: 'wpa3', password: 'hunter%one' },
    ],
    ['wifi:s:A;t:wpa/wpa2;p:a:b,c d e;h:True;;', 'A', { password: 'a:b,c d e', hidden: true }],
  ])('reads %s', async (file, name, expected) => {
    expect(await importing(file)).toMatchObject({ names: [name], put: [expected] });
  });

  test.each([
    'WIFI:S:A;P:hunter-one;two;;',
    'WIFI:S:A;P:hunter-one;;WIFI:S:B;;',
    'WIFI:S:A;T:WPA;;',
  ])('does not guess at %s', async (file) => {
    expect((await importing(file)).report).toMatchObject({ added: 0, skipped: 1 });
  });
});

describe('a JSON list', () => {
  test.each([
    '{"ssid":"A","password":12345678901234567890}',
    '{"name":"Backup","type":"wifi","data":{"saved":[{"SSID":"\\"A\\"","preSharedKey":"\\"12345678901234567890\\""}]}}',
    '[{"ssid":"A","securityType":["WPA2","WPA3"],"password":"12345678901234567890","autojoin":true,"seen":[{"ssid":"B"}]}]',
    '{"name":"A","security":{"type":"wpa2","key":"12345678901234567890"}}\n{"name":"A","security":{"type":"wpa3","key":"12345678901234567890"}}',
  ])('reads %s', async (file) => {
    const put = [{ security: 'wpa2', password: '12345678901234567890' }];
    expect(await importing(file)).toMatchObject({ names: ['A'], put, errors: '' });
  });

  test('names its keys when none is known, and takes a map', async () => {
    const file = '[{"flat":"A","word":"hunter-one"}]';
    await expect(importing(file)).rejects.toThrow(/"flat" and "word"/);
    expect((await importing(file, { map: { ssid: 'flat', password: 'word' } })).names).toEqual([
      'A',
    ]);
  });
});

describe('eap-config', () => {
  const server = `<CA>${base64}</CA><ServerID>radius.example.edu</ServerID>`;
  const pap = '<NonEAPAuthMethod><Type>1</Type></NonEAPAuthMethod>';
  const file = eapConfig(
    eapMethod(13, '', server) +
      eapMethod(21, pap, server, '<OuterIdentity>@example.edu</OuterIdentity>'),
  );

  test('takes the first method that Android can use, with the login that is given', async () => {
    expect((await importing(file)).warnings).toMatch(/"eduroam".*--identity/);
    const eap = {
      method: 'ttls',
      phase2: 'pap',
      identity: LOGIN.identity,
      anonymousIdentity: '@example.edu',
      domain: 'radius.example.edu',
    };
    expect((await importing(file, LOGIN)).put).toMatchObject([
      { password: LOGIN.password, eap, options: { caCert: pem } },
    ]);
  });

  test('keeps a stored login, but lends its password to no other identity', async () => {
    const { after: stored } = await importing(file, LOGIN);
    expect((await importing(file, { stored })).report.unchanged).toBe(1);
    expect((await importing(file, { stored, identity: 'other' })).warnings).toMatch(
      /password.*is missing/,
    );
  });

  test('says that a login is not used where nothing needs it', async () => {
    expect((await importing('WIFI:S:A;;', LOGIN)).warnings).toMatch(
      /login that was given is not used/,
    );
  });
});

test('a static address is dropped with a warning', async () => {
  const WiFi = { SSID: 'Lab', Security: 'None' };
  for (const file of [
    '[wifi]\nssid=Lab\n[ipv4]\nmethod=manual\naddress1=192.0.2.9/24\n',
    JSON.stringify(onc([{ WiFi, IPAddressConfigType: 'Static' }])),
  ]) {
    expect((await importing(file)).warnings).toMatch(/"Lab".*static address/);
  }
});

test.each([
  ['<?xml version="1.0"?>\n<WifiBackupData></WifiBackupData>', /backup.*WifiConfigStore\.xml/],
  ['ANDROID BACKUP\n5\n1\nnone\n\0\0', /backup.*tablet itself/],
  ['# Ours\nnetwork:\n  wifis:\n    wlan0:\n      dhcp4: true\n', /netplan.*\/run\/NetworkManager/],
])('says what to give in place of %j', async (file, advice) => {
  await expect(importing(file)).rejects.toThrow(advice);
});
