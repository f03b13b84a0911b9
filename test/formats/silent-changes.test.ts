import { X509Certificate } from 'node:crypto';
import { expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import { paced } from '../../src/common/pacing.js';
import { networksToCsv } from '../../src/networks/export-csv.js';
import { parsingConf } from '../../src/wifi/conf/conf-document.js';
import { whyUnsupported } from '../../src/wifi/support.js';
import { inDays, makeCa } from '../support/make-ca.js';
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

const LOGIN = { identity: 'cart', password: 'hunter-login' };
const named = (name: string) => `<SSID><name>${name}</name></SSID>`;
const peap = (name: string, servers: string, thumbprint = '') =>
  windowsProfile(
    named(name),
    `<authEncryption><authentication>WPA2</authentication></authEncryption><OneX><EAPConfig><EapHostConfig><EapMethod><Type>25</Type></EapMethod>
    <Config><ServerNames>${servers}</ServerNames><TrustedRootCA>${thumbprint}</TrustedRootCA></Config></EapHostConfig></EAPConfig></OneX>`,
  );
const staff = (domain: string, caCert?: string) =>
  network('Staff', {
    security: 'eap',
    eap: { method: 'peap', identity: 'own', anonymousIdentity: 'anon', phase2: 'gtc', domain },
    ...(caCert && { options: { caCert } }),
  });

test('several server names keep a domain that covers them, or else name the cure', async () => {
  const file = peap('Staff', 'a.x.edu;b.x.edu');
  expect(await importing(file, { stored: [staff('x.edu')] })).toMatchObject({
    put: [],
    warnings: '',
  });
  const { put, warnings } = await importing(file, { stored: [staff('a.x.edu')] });
  expect(put[0].eap?.domain).toBe('a.x.edu;b.x.edu');
  expect(warnings).toMatch(/Android 10.*networks set SSID --domain x\.edu/);
  expect(whyUnsupported(put[0], 27)).toContain('one domain');
});

test('a CA must have the pinned thumbprint, and warns before it expires', async () => {
  const [right, wrong] = [makeCa('Right', inDays(5)).pem, makeCa('Wrong').pem];
  const file = peap('Staff', 'x.edu', new X509Certificate(right).fingerprint);
  for (const options of [
    { ...LOGIN, caCert: wrong },
    { stored: [staff('x.edu', wrong)] },
    { stored: [staff('x.edu', right)], caCert: wrong },
  ]) {
    const { put, warnings } = await importing(file, options);
    expect([put, warnings]).toEqual([[], expect.stringMatching(/(another|profile's) thumbprint/)]);
  }
  expect((await importing(file, { ...LOGIN, caCert: right })).warnings).toContain(
    '"Right" expires',
  );
});

test.each(['Not found', '<not available>', '[Access denied]', 'Password not found.', 'NOT_SET'])(
  '%s is no password, but in our own export',
  async (password) => {
    const { put, errors } = await importing(`ssid,password\nA,${password}`, {
      stored: [network('A')],
    });
    expect([put, errors]).toEqual([[], expect.stringContaining('script')]);
    const real = [network('Not found', { password: password.padEnd(8) })];
    expect((await importing(await networksToCsv(real))).after).toEqual(real);
  },
);

test('one login goes to one organisation, and its networks are named', async () => {
  const two = (server: string) => `<p>${peap('A', 'a.x.edu')}${peap('B', server)}</p>`;
  expect((await importing(two('b.x.edu'), LOGIN)).warnings).toContain('"A" (a.x.edu) and "B"');
  const { put, errors } = await importing(two('nps.other.com'), LOGIN);
  expect([put, errors]).toEqual([[], expect.stringContaining('unrelated')]);
  const withRealm = await importing(two('nps.other.com'), { ...LOGIN, identity: 'cart@x.edu' });
  expect(withRealm.names).toEqual(['A']);
});

test('what a file does not state stays', async () => {
  const stored = [network('A', { security: 'wpa3', hidden: true })];
  const key = 'stored-secret';
  for (const file of [
    `WIFI:T:WPA;S:A;P:${key};;`,
    JSON.stringify(onc([{ WiFi: { SSID: 'A', Security: 'WPA-PSK', Passphrase: key } }])),
    xmlPlist(appleProfile({ SSID_STR: 'A', EncryptionType: 'WPA', Password: key })),
    `[wifi]\nssid=A\n[wifi-security]\nkey-mgmt=wpa-psk\npsk=${key}`,
    windowsProfile(named('A'), windowsKey('WPA3SAE', key)),
    `network={\nssid="A"\nkey_mgmt=SAE\npsk="${key}"\n}\n`,
    JSON.stringify([
      { ssid: 'A', password: key },
      { ssid: 'B', password: key, hidden: true },
    ]),
  ]) {
    const { after, report } = await importing(file, { stored });
    expect([after[0], report.unchanged]).toEqual([stored[0], 1]);
  }
  expect((await importing('ssid,security\nA,WPA', { stored })).warnings).toContain('becomes wpa2');
});

test("an identity gets an eap-config's realm, and may have no other", async () => {
  const suffix = '<InnerIdentitySuffix>x.edu</InnerIdentitySuffix>';
  const file = eapConfig(eapMethod(25, '', '<ServerID>x.edu</ServerID>', suffix));
  expect((await importing(file, LOGIN)).put[0].eap?.identity).toBe('cart@x.edu');
  const { put, warnings } = await importing(file, { ...LOGIN, identity: 'cart@notx.edu' });
  expect([put, warnings]).toEqual([[], expect.stringContaining('must end in @x.edu')]);
});

test.each([
  ['auto_join', 'Disable Auto-Join', { options: { autoJoin: false } }],
  ['metered', 'Unmetered', { options: { metered: false } }],
  ['hidden', 'Not hidden', { hidden: false }],
  ['hidden', 'Broadcast Disabled', { hidden: true }],
  ['hidden', 'Hidden yes/no', { hidden: true }],
])('%s is read from a yes under %s', async (field, header, expected) => {
  const file = `ssid,password,${header}\nA,hunter-one,yes`;
  expect((await importing(file, { map: { [field]: header } })).put).toMatchObject([expected]);
});

test('a block with no phase 2 is imported, though on a tablet it matches no network', async () => {
  const file = `network={\nssid="A"\nkey_mgmt=WPA-EAP\neap=PEAP\nidentity="u"\npassword="hunter"\ndomain_suffix_match="x.edu"\nca_path="/system/etc/security/cacerts"\n}\n`;
  expect((await importing(file)).put).toMatchObject([
    { password: 'hunter', eap: { phase2: 'mschapv2' } },
  ]);
  expect((await paced(parsingConf(Buffer.from(file)))).networks[0].security).toBe('other');
});

test('a refusal or a warning names a cure that works', async () => {
  const csv = (name: string, page: string) =>
    iconv.encode(`ssid,password\n${name},hunter-one\n`, page);
  const chooseEncoding = { cure: { code: 'choose-encoding' } };
  await expect(importing(csv('Flat א', 'cp1255'))).rejects.toMatchObject(chooseEncoding);
  await expect(importing(csv('Győri kollégium', 'cp1250'))).rejects.toMatchObject(chooseEncoding);
  expect((await importing(csv('Salle à manger Simões', 'cp1252'))).warnings).toContain(
    '--encoding',
  );
  await expect(importing('\r\nNAME  KEY\r\n----  ---\r\nA     hunter-one\r\n')).rejects.toThrow(
    'Export-Csv',
  );
  await expect(importing('A hunter-one\nB hunter-two\n')).rejects.toThrow('Save the list as CSV');
  await expect(importing(makeCa('Campus').der)).rejects.toThrow('a certificate or a key');
});
