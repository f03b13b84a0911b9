import { expect, test } from '@jest/globals';
import { makeCa } from '../support/make-ca.js';
import { importing } from './importing.js';

const block = (...lines: string[]) =>
  `network={\n${lines.map((line) => `\t${line}\n`).join('')}}\n`;
const HOME = block('ssid="Home"', 'psk="hunter-one"');
const eap = (...lines: string[]) =>
  block(
    'ssid="Staff"',
    'key_mgmt=WPA-EAP',
    'identity="me"',
    'password="hunter-two"',
    'domain_suffix_match="example.edu"',
    'ca_cert="/etc/ssl/certs/ca-certificates.crt"',
    ...lines,
  );

test.each([
  ...[1, 2, 3, 5].map(
    (mode) => [block('ssid="Own"', `mode=${mode}`, 'key_mgmt=NONE'), /"Own".*hotspot/] as const,
  ),
  [eap('key_mgmt=IEEE8021X', 'eap=PEAP'), /"Staff".*802\.1X with WEP/],
  [eap('eap=TLS PWD'), /"Staff".*other than PEAP or TTLS/],
])('names and skips what is no network for a tablet %#', async (other, reason) => {
  const { names, warnings } = await importing(HOME + other);
  expect(names).toEqual(['Home']);
  expect(warnings).toMatch(reason);
});

test.each([
  [['eap=PEAP TTLS', 'phase2="auth=MSCHAPV2"', 'mode=0'], 'peap', 'mschapv2'],
  [['eap=TLS TTLS PEAP', 'phase2="autheap=MD5 autheap=GTC"'], 'ttls', 'gtc'],
  [['eap=PEAP TTLS', 'phase2="auth=PAP"'], 'ttls', 'pap'],
  [['eap=PEAP', 'phase2="auth=GTC mschapv2_retry=0"'], 'peap', 'gtc'],
  [['eap=PEAP', 'phase2="mschapv2_retry=0"', 'key_mgmt=WPA-EAP IEEE8021X'], 'peap', 'mschapv2'],
  [['phase2="auth=MSCHAPV2"'], 'peap', 'mschapv2'],
])('reads %j', async (lines, method, phase2) => {
  expect((await importing(eap(...lines))).put).toMatchObject([{ eap: { method, phase2 } }]);
});

test('reads an embedded CA, and asks for one that is missing', async () => {
  const ca = makeCa('Campus');
  const file = eap('eap=PEAP', 'ca_cert="blob://campus"');
  for (const content of [ca.der, Buffer.from(ca.pem)]) {
    const blob = `blob-base64-campus={\n${content.toString('base64').replace(/.{64}/g, '$&\n')}\n}\n`;
    expect((await importing(blob + file)).put).toMatchObject([{ options: { caCert: ca.pem } }]);
  }
  expect((await importing(file)).warnings).toContain('--ca-file');
});

test.each([`hash:${'0'.repeat(32)}`, 'ext:staff'])('password=%s counts as none', async (value) => {
  const file = eap('eap=PEAP', `password=${value}`);
  expect((await importing(file)).warnings).toMatch(/password of its identity is missing/);
  expect((await importing(file, { password: 'hunter-three' })).put).toMatchObject([
    { password: 'hunter-three' },
  ]);
});

test('a misspelt setting is found by its line, and not quoted', async () => {
  const { warnings } = await importing(
    `# Ours\n${HOME}\n${block('ssid="Gym"', 'psk="hunter-one"', 'scan_sid=1', 'hunter=two')}`,
  );
  expect(warnings).toMatch(/does not know, on lines 10 and 11\./);
  expect(warnings).not.toContain('hunter');
});

test('a psk beside key_mgmt=NONE gets a warning', async () => {
  const { warnings } = await importing(block('ssid="Gym"', 'psk="hunter-one"', 'key_mgmt=NONE'));
  expect(warnings).toMatch(/"Gym", has a psk that its key_mgmt makes no use of/);
});
