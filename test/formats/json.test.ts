import { gzipSync } from 'node:zlib';
import { expect, test } from '@jest/globals';
import { importing, network } from './importing.js';

const list = (...items: object[]) => JSON.stringify(items);
const KEY = 'hunter-one';

test.each([
  [{ ssid: 'A', authMode: 'psk', psk: KEY, wpaEncryptionMode: 'WPA3 only' }, { security: 'wpa3' }],
  [
    { ssid: 'A', authMode: 'psk', psk: KEY, wpaEncryptionMode: 'WPA3 Transition Mode' },
    { security: 'wpa2' },
  ],
  [
    { name: 'A', security: 'wpapsk', x_passphrase: KEY, wpa_mode: 'wpa2', wpa3_support: true },
    { security: 'wpa3' },
  ],
  [
    { name: 'A', x_passphrase: KEY, wpa3_support: true, wpa3_transition: true },
    { security: 'wpa2' },
  ],
  [{ ssid: 'A', auth: { type: 'psk', psk: KEY, pairwise: ['wpa3'] } }, { security: 'wpa3' }],
  [{ ssid: 'A', preSharedKey: KEY, connectWhenNetworkNameIsHidden: true }, { hidden: true }],
  [{ ssid: 'A', psk: KEY, hideSSIDBroadcast: true }, { hidden: true }],
  [
    { ssid: 'A', authMode: 'psk', encryptionMode: 'wep', psk: 'ABCDE' },
    { security: 'wep', password: 'ABCDE' },
  ],
  [{ ssid: 'A', psk: KEY, ignore_broadcast_ssid: 1 }, { hidden: true }],
  [{ ssid: 'A', psk: KEY, advanced: { broadcast: false } }, { hidden: true }],
  [{ ssid: 'A', security: { wpa: { passphrase: KEY } }, radius: { secret: 'other-one' } }, {}],
  [{ ssid: 'A', password: { value: KEY }, portal: { password: 'other-one' } }, {}],
])('reads %j', async (item, expected) => {
  expect((await importing(list(item))).put).toMatchObject([{ password: KEY, ...expected }]);
});

test.each([
  { enabled: false },
  { disabled: true },
  { isActive: 0 },
  { status: 'disabled' },
  { adminStatus: 'down' },
])('a slot with %j is left out, and removes nothing', async (off) => {
  const file = list(
    { ssid: 'A', security: 'psk', psk: KEY },
    { ssid: 'Spare', security: 'open', ...off },
  );
  const { after, report } = await importing(file, { stored: [network('Spare')], replace: true });
  expect(after).toMatchObject([{ password: 'stored-secret' }, { password: KEY }]);
  expect(report.warnings).toMatchObject([{ code: 'left-out', row: 2, name: 'Spare' }]);
});

test('an ignored key that may bear on security is named, however many come before it', async () => {
  const filler = Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`extra${n}`, n]));
  const { warnings } = await importing(
    list({
      ssid: 'A',
      psk: KEY,
      ...filler,
      pmfMode: 'required',
      radio: { five: { hideName: true } },
      keys: [],
      psks: [{ vlan: 1 }],
    }),
  );
  expect(warnings).toMatch(/"pmfMode".*"radio.five.hideName".*"psks list".*secured/);
});

test('networks inside a network get a warning, and are not removed', async () => {
  const file = list({ ssid: 'A', psk: KEY, more: [{ ssid: 'B', psk: KEY }] });
  const { remove, warnings } = await importing(file, { stored: [network('B')], replace: true });
  expect(warnings).toContain('other networks inside it');
  expect(remove).toEqual([]);
});

test("Android's quotes and hex are decided row by row", async () => {
  const { names, put } = await importing(
    list(
      { ssid: '"Hall"', psk: `"${KEY}"` },
      { ssid: 'cbde', psk: `"${KEY}"` },
      { ssid: '"Gym"', psk: 'ab'.repeat(32) },
      { ssid: 'cafe', psk: KEY },
      { ssid: '"Pool"', psk: KEY },
    ),
  );
  expect(names).toEqual(['Hall', '\\xcb\\xde', 'Gym', 'cafe', 'Pool']);
  expect(put.map(({ password }) => password)).toEqual([KEY, KEY, 'ab'.repeat(32), KEY, KEY]);
});

test("ONC may have what Chromium's reader allows", async () => {
  const file = `/* The east\n wing */ // "ours"\n{ // first\n "NetworkConfigurations": [{"Name": "two\nlines",
    "WiFi": {"SSID": "Caf\\xe9 /*1*/", "Security": "WPA-PSK", "Passphrase": "a//b,]\\"hunter", /* } */ }, },], }`;
  const { names, put } = await importing(file);
  expect(names).toEqual(['Café /*1*/']);
  expect(put[0].password).toBe('a//b,]"hunter');
  await expect(importing('/*\n\n*/{"a": 1 2}')).rejects.toThrow('near line 3');
});

test('reads the network of an enrolment code', async () => {
  const code = (fields: object) =>
    JSON.stringify(
      Object.fromEntries(
        Object.entries(fields).map(([key, value]) => [
          `android.app.extra.PROVISIONING_WIFI_${key}`,
          value,
        ]),
      ),
    );
  const shared = code({
    SSID: 'A',
    PASSWORD: KEY,
    SECURITY_TYPE: 'WPA',
    HIDDEN: true,
    PROXY_HOST: 'proxy.example.edu',
    PROXY_PORT: 3128,
  });
  expect((await importing(shared)).put).toMatchObject([
    { password: KEY, hidden: true, options: { proxy: 'proxy.example.edu:3128' } },
  ]);
  const eap = code({
    SSID: 'B',
    SECURITY_TYPE: 'EAP',
    EAP_METHOD: 'TTLS',
    PHASE2_AUTH: 'PAP',
    IDENTITY: 'me',
    PASSWORD: KEY,
    DOMAIN: 'example.edu',
  });
  expect((await importing(eap)).put).toMatchObject([
    { eap: { method: 'ttls', phase2: 'pap', domain: 'example.edu' } },
  ]);
});

test('reads a file that gzip has packed, unless it is cut short', async () => {
  const packed = gzipSync(list({ ssid: 'A', password: KEY }));
  expect((await importing(packed)).names).toEqual(['A']);
  await expect(importing(packed.subarray(0, -9))).rejects.toThrow('gzip file is damaged');
});
