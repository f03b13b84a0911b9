import { expect, test } from '@jest/globals';
import { importing, network } from './importing.js';
import { onc, WRITERS } from './profile-writers.js';

const VARIABLES = [
  '$FLEET_SECRET_KEY',
  '${OFFICE_KEY}',
  '{{ office_key }}',
  'key-${SERIAL}',
  '$WIFI_KEY',
  '%WifiKey%',
  '${ WIFI_KEY }',
  '${vault/wifi/psk}',
  '{{ 1st_key }}',
  '<%= @wifi_key %>',
  '#{WifiKey}',
  '$env:WIFI_KEY',
  '$wifi_password',
  '$WIFIPASSWORD',
  '$Password',
  '$passphrase',
  '%custom_key1%',
  '{DeviceWifiKey}',
  '__WIFI_KEY__',
  '@@WIFI_KEY@@',
];
const PASSWORDS = [
  'pay$me{later}',
  '$UPERSECRET',
  '{curly-one}',
  'cost${5-pounds',
  '100%cotton%',
  '%Pa55word%',
  '$ecret_pass9',
  '$unny_monkey',
  '{Monkey}',
  '__hunter__',
  'a#{b}c<%d%>',
];
const stored = [network('Office')];
const formats = Object.entries(WRITERS).filter(
  ([format]) => !['csv', 'xlsx', 'store', 'eap-config'].includes(format),
);

test.each(formats)(
  '%s: a variable replaces no password, and names no network',
  async (_, write) => {
    for (const variable of VARIABLES) {
      const { put, remove, warnings } = await importing(
        write([
          { name: 'Office', password: variable, hidden: false },
          { name: variable, password: 'hunter-one', hidden: false },
          { name: 'Gym', password: 'hunter-two', hidden: false },
        ]),
        { stored, replace: true },
      );
      expect(put).toMatchObject([{ password: 'hunter-two' }]);
      expect(remove).toEqual([]);
      expect(warnings).toMatch(/password is a variable[^]*SSID is a variable/);
    }
  },
);

test.each(formats)('%s: a password that merely holds $, { or %% imports', async (_, write) => {
  const { put } = await importing(
    write(PASSWORDS.map((password, n) => ({ name: `Flat ${n}`, password, hidden: false }))),
  );
  expect(put.map(({ password }) => password)).toEqual(PASSWORDS);
});

test('a spreadsheet keeps such a password, with a warning', async () => {
  const { put, warnings } = await importing('ssid,password\nOffice,${OFFICE_KEY}\n');
  expect(put).toMatchObject([{ password: '${OFFICE_KEY}' }]);
  expect(warnings).toContain('variable');
});

const staff = (Identity: string, Password: string) =>
  JSON.stringify(
    onc([
      {
        WiFi: {
          SSID: 'Staff',
          Security: 'WPA-EAP',
          EAP: { Outer: 'PEAP', Identity, Password, DomainSuffixMatch: ['example.edu'] },
        },
      },
    ]),
  );

test('a login with a variable is left out until one is given, and spares the stored one', async () => {
  const file = staff('cart-$FLEET_VAR_SERIAL', 'hunter-one');
  expect((await importing(file)).warnings).toMatch(/identity is a variable.*--identity/);
  const { after } = await importing(file, { identity: 'me', password: 'hunter-two' });
  expect(after).toMatchObject([{ password: 'hunter-two', eap: { identity: 'me' } }]);

  expect((await importing(file, { stored: after })).put).toEqual([]);
  const template = await importing(staff('me', '{{ key }}'), { stored: after });
  expect(template.put).toEqual([]);
  expect(template.warnings).toContain('keeps the stored login');
});
