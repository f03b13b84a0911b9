import { describe, expect, test } from '@jest/globals';
import { domainOf } from '../../src/formats/entries/server.js';
import { sourceFromStore } from '../../src/formats/store-source.js';
import { UNKNOWN_PROXY } from '../../src/wifi/side-files.js';
import { importing, network } from './importing.js';
import { appleProfile, onc, windowsKey, windowsProfile, xmlPlist } from './profile-writers.js';

describe('what would be lost or shown in silence', () => {
  const replacing = { replace: true, stored: [network('A'), network('B')] };
  const block = (opening: string, ssid: string, psk: string) =>
    `${opening}\nssid="${ssid}"\npsk=${psk}\n}\n`;

  const key = 'hunter-one';
  const extra = 'android.app.extra.PROVISIONING_WIFI';
  test.each(
    Object.entries({
      onc: JSON.stringify(onc([{ WiFi: { SSID: 'A', Security: 'None', Passphrase: key } }])),
      apple: xmlPlist(appleProfile({ SSID_STR: 'A', EncryptionType: 'None', Password: key })),
      windows: windowsProfile(
        '<SSID><name>A</name></SSID>',
        windowsKey('open', key, { cipher: 'none' }),
      ),
      keyfile: `[connection]\nid=A\n[wifi]\nssid=A\n[wifi-security]\nkey-mgmt=owe\npsk=${key}\n`,
      enrolment: JSON.stringify({
        [`${extra}_SSID`]: 'A',
        [`${extra}_SECURITY_TYPE`]: 'NONE',
        [`${extra}_PASSWORD`]: key,
      }),
    }),
  )('%s: the password of an open network gets a warning', async (_, file) => {
    const { put, warnings } = await importing(file);
    expect(put).toMatchObject([{ password: '' }]);
    expect(warnings).toContain('its password is ignored');
  });

  test('rows of labels and values are no header', async () => {
    const file = 'SSID,Apt 12,Password,hunter-one\nSSID,Apt 13,Password,hunter-two\n';
    await expect(importing(file)).rejects.toMatchObject({
      code: 'IMPORT_NO_HEADER',
      message: expect.not.stringContaining('hunter'),
    });
  });

  test('a block that opens with spaces is read', async () => {
    const file =
      block('network={', 'A', '"hunter-one"') + block('network = {', 'B', '"hunter-two"');
    expect((await importing(file)).names).toEqual(['A', 'B']);
  });

  test.each([
    'network={ ssid="B" psk="hunter-two" }',
    'Network={\nssid="B"\n}',
    'network {\nssid="B"\n}',
  ])('the mistyped block %j is refused', async (mistyped) => {
    const file = `${block('network={', 'A', '"hunter-one"')}# ssid="Old"\n${mistyped}`;
    await expect(importing(file, replacing)).rejects.toThrow(/Line [67] .*outside a network block/);
  });

  test('a flat number without quotes is read as hex, with a warning', async () => {
    const { warnings } = await importing('network={\nssid=1204\npsk="hunter-one"\n}');
    expect(warnings).toMatch(/read as hex/);
  });

  test('of two entries with one key, the later counts, as on Android', async () => {
    const file = block('network={', 'A', '"hunter-one"') + block('network={', 'A', '"hunter-two"');
    expect((await importing(file)).put).toMatchObject([{ password: 'hunter-two' }]);
  });

  test('a password that may have swallowed a comment gets a warning', async () => {
    const { warnings } = await importing(
      block('network={', 'A', '"hunter-two" # was "hunter-one"'),
    );
    expect(warnings).toMatch(/may include a comment/);
    expect(warnings).not.toContain('hunter');
  });

  test.each([
    ['[{"ssid":"A","password":"hunter-one"},"B"]', { skipInvalid: true }],
    ['ssid,password\nA,hunter-one\n#B,\n', { stored: [network('A'), network('#B')] }],
  ])('%j removes nothing', async (file, options) => {
    const { report } = await importing(file, { ...replacing, ...options });
    expect(report).toMatchObject({ removed: 0, skipped: 1 });
  });

  test('two JSON objects that ran into one are refused', async () => {
    const file = '[{"ssid":"A","password":"hunter-one",\n"ssid":"B","password":"hunter-two"}]';
    await expect(importing(file)).rejects.toThrow(/same key twice.*line 2/);
  });

  test.each([
    [{ proxy: 'proxy.example.edu:3128', proxyBypass: '10.0.0.0/8,a.edu' }, /loses the exceptions/],
    [{ proxy: 'http://wpad.example.edu:8080/' }, /without its proxy/],
    [{ proxy: UNKNOWN_PROXY }, /without its proxy.*ipconfig.txt is damaged/],
  ])("a store's network is kept though its proxy is %j", async (options, note) => {
    const stored = { ...network('A'), options, disabled: false };
    const { rows } = await sourceFromStore([stored], 'xml');
    expect(rows[0].entry.notes.join()).toMatch(note);
  });

  test('a wildcard never widens to a public suffix', () => {
    expect(['radius*.ac.uk', '*.uni.ac.uk'].map((name) => domainOf([name]))).toEqual([
      undefined,
      'uni.ac.uk',
    ]);
  });
});
