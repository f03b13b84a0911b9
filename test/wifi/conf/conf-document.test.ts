import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { parseConf } from '../parse.js';
import { trustsSystemBundle } from '../../../src/wifi/ca-file.js';
import { renderNetworkBlock } from '../../../src/wifi/conf/render.js';
import { toSsid } from '../../../src/wifi/ssid.js';
import {
  adding,
  damaged,
  failureOf,
  ONE_OF_EACH,
  profile,
  replacing,
  SEEDED,
  stored,
} from '../support-profiles.js';

const parse = (text: string) => parseConf(Buffer.from(text, 'latin1'));
const block = (...fields: string[]) => `network={\n${fields.map((f) => `\t${f}\n`).join('')}}\n`;
const read = (...fields: string[]) => parse(block(...fields)).networks[0];
const idStr = (values: object) =>
  `id_str="${encodeURIComponent(JSON.stringify(values)).replaceAll('%20', '+')}"`;

const PSK = ['ssid="Flat 1"', 'psk="old password"', 'key_mgmt=WPA-PSK'];
const HEAD = 'ctrl_interface=wlan0\r\n# caf\xe9, in latin1\n\ncred={\n\trealm="example.edu"\n}\n';
const THEIRS = '  network={ # home\n ssid=486f6d65\n key_mgmt=NONE  \n }\n';
const BLOB = 'blob-base64-ca={\nSGVsbG8=\n}';
const FILE = `${HEAD}${THEIRS}\n${block(...PSK)}${BLOB}`;

describe('reading a conf file', () => {
  it.each([
    ['"a"b\\n"', 'a"b\\n'],
    ['"a#b" # comment', 'a#b'],
    ['"a"#b"', 'a"#b'],
    ['436166C3A9', 'Café'],
    ['P"a\\x41\\101\\n\\\\\\"\\e"', 'aAA\n\\"\x1b'],
  ])('reads ssid=%s', (value, ssid) => {
    expect(read(`ssid=${value}`, 'key_mgmt=NONE')?.ssid).toBe(toSsid(ssid));
  });

  it('accepts a BOM and CRLF', () => {
    const { networks } = parse(`\xef\xbb\xbf${block(...PSK).replaceAll('\n', '\r\n')}`);
    expect(networks).toEqual([stored(profile('Flat 1', { password: 'old password' }))]);
  });

  it("finds nothing wrong in Android's own rewrites", () => {
    const key = idStr({ creatorUid: '1000', configKey: '"Flat 1"WPA_PSK' });
    expect(read(...PSK, 'disabled=1', 'priority=7', key)).toEqual(
      stored(profile('Flat 1', { password: 'old password', priority: 7 })),
    );
  });

  it.each([
    ['no key_mgmt and no psk', ['ssid="a"']],
    ['no SSID', ['key_mgmt=NONE']],
    ['an SSID of 33 bytes', [...PSK, `ssid="${'a'.repeat(33)}"`]],
    ['a short passphrase', [...PSK, 'psk="secret"']],
    ['an unquoted passphrase', [...PSK, 'psk=secret123']],
    ['an unclosed quote', [...PSK, 'psk="secret123']],
    ['spaces around =', [...PSK, 'psk = "secret123"']],
    ['a mixed key_mgmt', [...PSK, 'key_mgmt=WPA-PSK SAE']],
    ['a WEP key of 6 bytes', ['ssid="a"', 'key_mgmt=NONE', 'wep_key0="secret"']],
    ['a stale id_str', [...PSK, idStr({ configKey: '"Other"WPA_PSK' })]],
  ])('reports a defect for %s', (_name, fields) => {
    expect(read(...fields)?.defect).toEqual(expect.not.stringContaining('secret'));
    expect(read(...fields)?.defect).toBeTruthy();
  });

  it.each([
    [['key_mgmt=WPA-EAP', 'eap=TLS'], /PEAP or TTLS/],
    [['key_mgmt=WPA-EAP', 'eap=PEAP', 'phase2="auth=GTC"', 'password=hash:00'], /password/],
    [['key_mgmt=WPA-EAP', 'eap=TTLS', idStr({ fqdn: 'example.edu' })], /Passpoint/],
    [['psk="latin1 caf\xe9"'], /UTF-8/],
  ])('describes %j, which the catalogue cannot hold', (fields, description) => {
    expect(read('ssid="a"', ...fields)).toMatchObject({
      security: 'other',
      description: expect.stringMatching(description),
    });
  });

  it.each([
    ['a NUL byte', 'a=1\nb=secret\0\n', 2],
    ['a block left open at the end', 'a=1\n\nnetwork={\npsk="secret123"\n', 3],
    ['a block left open before another', `cred={\npassword="secret"\n${block(...PSK)}`, 1],
  ])('refuses %s by line number', (_name, text, line) => {
    const failure = failureOf(() => parse(text));
    expect(failure?.code).toBe('STORE_UNPARSEABLE');
    expect(failure?.message).toContain(`line ${line} `);
    expect(failure?.message).not.toContain('secret');
  });

  it('tells a block that only Android drops from one that cannot be trusted', () => {
    const mixed = [...PSK, 'key_mgmt=WPA-PSK SAE'];
    expect(read(...mixed)?.unusable).toBeUndefined();
    expect(read(...mixed, 'psk="short"')).toMatchObject({
      unusable: true,
      defect: expect.stringContaining('8 to 63'),
    });
  });

  it("never takes Samsung's ciphertext for a secret", () => {
    const hex = 'ab'.repeat(32);
    const blocks =
      block(...PSK, `psk=${hex}`) +
      block('ssid="a"', 'key_mgmt=WPA-EAP', 'eap=PEAP', 'phase2="auth=GTC"', `password=${hex}`) +
      block('ssid="b"', 'key_mgmt=NONE', `wep_key0=${hex}`) +
      block(...PSK);
    const passwords = (head: string) =>
      parse(head + blocks).networks.map(({ password }) => password);
    expect(passwords('ss_enc=1\r\n')).toEqual([null, null, null, 'old password']);
    expect(passwords('#ss_enc=1\n')[0]).toBe(hex);
  });

  it("reads wpa_passphrase's comment", () => {
    expect(read(...PSK, '#psk="caf\xc3\xa9 "au" lait"')?.commentedPassphrase).toBe(
      'café "au" lait',
    );
  });

  it.each([
    [['ca_cert="/etc/ssl/certs/ca-certificates.crt"'], true],
    [['ca_path="/etc/ssl/certs/"'], true],
    [['ca_cert="/etc/ssl/certs/campus.pem"'], false],
    [['ca_cert="/root/campus.pem"', 'ca_path="/etc/ssl/certs"'], false],
    [[], false],
  ])('reads the names of the server beside %j, a system bundle: %s', (cas, isBundle) => {
    const eap = ['ssid="a"', 'key_mgmt=WPA-EAP', 'eap=PEAP', 'phase2="auth=GTC"', ...cas];
    const names = [
      'domain_suffix_match="example.edu"',
      'domain_match="a.example.edu"',
      'altsubject_match="EMAIL:x@example.edu;DNS:b.example.edu"',
    ];
    const network = read(...eap, ...names);
    expect(network).toMatchObject({
      eap: { domain: 'example.edu' },
      serverNames: ['a.example.edu', 'b.example.edu'],
    });
    expect(network && trustsSystemBundle(network)).toBe(isBundle);
  });

  it('refuses more than 50,000 networks', () => {
    expect(failureOf(() => parse(block().repeat(50_001)))?.code).toBe('TOO_LARGE');
  });

  it('gives any bytes a coded error, or a document that can be edited', () => {
    const files = fc.oneof(
      fc.uint8Array().map((bytes) => Buffer.from(bytes)),
      damaged(adding(parse(FILE), ...ONE_OF_EACH)),
    );
    const property = fc.property(files, (bytes) => {
      if (failureOf(() => parseConf(bytes))) return;
      const document = parseConf(bytes);
      expect(adding(document)).toEqual(bytes);
      expect(parseConf(adding(document, profile('New'))).networks).toEqual([
        ...document.networks,
        stored(profile('New')),
      ]);
    });
    fc.assert(property, SEEDED);
  });
});

describe('editing a conf file', () => {
  it('adds after all that was there', () => {
    expect(adding(parse(FILE), profile('New')).toString('latin1')).toBe(
      `${FILE}\n\n${renderNetworkBlock(profile('New'))}`,
    );
  });

  it('removes only the block', () => {
    expect(
      parse(FILE)
        .edit({ put: [], remove: [1] })
        .toString('latin1'),
    ).toBe(HEAD + THEIRS + BLOB);
  });

  it('leaves no trace of networks that were added and removed', () => {
    const document = parseConf(adding(parse(HEAD), profile('a'), profile('b')));
    expect(document.edit({ put: [], remove: [0, 1] }).toString('latin1')).toBe(HEAD);
  });

  it('keeps the fields that we do not manage, and nothing stale', () => {
    const theirs = ['# by hand', 'proto=RSN', 'vendor_field=1'];
    const stale = [
      'scan_ssid=1',
      'disabled=1',
      'id_str="home"',
      'wep_key1="stale"',
      '#psk="old password"',
    ];
    const edited = replacing(
      parse(HEAD + block(...PSK, ...theirs, ...stale) + BLOB),
      0,
      profile('Flat 1'),
    );
    expect(edited.toString('latin1')).toBe(
      HEAD + block('ssid="Flat 1"', 'key_mgmt=WPA-PSK', 'psk="correct horse"', ...theirs) + BLOB,
    );
  });

  it.each([
    [
      'whose security changes',
      [...PSK, 'proto=RSN'],
      profile('Flat 1', { security: 'open', password: '' }),
    ],
    ['that has a defect', [...PSK, 'nonsense'], profile('Flat 1')],
  ])('writes afresh a block %s', (_name, fields, network) => {
    expect(replacing(parse(block(...fields)), 0, network).toString()).toBe(
      renderNetworkBlock(network),
    );
  });
});
