import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { parseConf } from '../parse.js';
import { renderNetworkBlock } from '../../../src/wifi/conf/render.js';
import type { NetworkProfile } from '../../../src/wifi/network.js';
import {
  anyPassphrase,
  anySsid,
  AWKWARD_TEXTS,
  eapProfile,
  keyOf,
  ONE_OF_EACH,
  profile,
  replacing,
  SEEDED,
} from '../support-profiles.js';

/** The supplicant lists the networks by priority once it has read the whole file. */
const FILE_READ = /^Priority group/m;
const KEY_MGMT = {
  open: '0x4',
  wep: '0x4',
  wpa2: '0x2',
  wpa3: '0x400',
  owe: '0x400000',
  eap: '0x9',
};

const hex = (text: string) => Buffer.from(text).toString('hex');

/** What the real program logs, keys included, as it reads `conf`. */
async function supplicantLog(conf: string | Buffer) {
  const folder = await mkdtemp(join(tmpdir(), 'wifleet-supplicant-'));
  try {
    const file = join(folder, 'wpa_supplicant.conf');
    await writeFile(file, conf);
    const child = spawn('wpa_supplicant', ['-Dnone', '-ilo', '-dd', '-K', '-c', file], {
      env: { PATH: [process.env.PATH, '/usr/sbin', '/sbin'].join(delimiter) },
      stdio: ['ignore', 'pipe', 'ignore'],
      timeout: 60_000,
    });
    let log = '';
    child.stdout.setEncoding('latin1').on('data', (chunk: string) => {
      log += chunk;
      if (FILE_READ.test(log)) child.kill();
    });
    await once(child, 'close');
    return log;
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** Each block's values as the supplicant parsed them, strings as hex. */
async function parsedBySupplicant(conf: string | Buffer) {
  const log = await supplicantLog(conf);
  expect(log.match(/^(Line \d+:|Failed to read).*/gm)).toBeNull();
  return log
    .split(/^Line: \d+ - start of a new network block$/m)
    .slice(1)
    .map((block) => {
      const values: Record<string, string | undefined> = {
        key_mgmt: /^key_mgmt: (\w+)/m.exec(block)?.[1],
        scan_ssid: /^scan_ssid=(\d)/m.exec(block)?.[1],
      };
      for (const [, name = '', bytes = ''] of block.matchAll(
        /^(\w+).* - hexdump\(len=\d+\):(.*)/gm,
      )) {
        values[name] ??= bytes.replaceAll(' ', '');
      }
      for (const [, name = '', rows = ''] of block.matchAll(
        /^(\w+) - hexdump_ascii.*\n((?: {5}.*\n)+)/gm,
      )) {
        values[name] ??= rows
          .split('\n')
          .map((row) => row.slice(0, 53).replaceAll(' ', ''))
          .join('');
      }
      return values;
    });
}

function expected(network: NetworkProfile) {
  const { ssid, security, password, eap } = network;
  const isHexWep = [10, 26].includes(password.length);
  return {
    ssid,
    key_mgmt: KEY_MGMT[security],
    scan_ssid: network.hidden ? '1' : undefined,
    ...(security === 'wpa2' && { PSK: keyOf(network) }),
    ...(security === 'wpa3' && { sae_password: hex(password) }),
    ...(security === 'wep' && { wep_key0: isHexWep ? password : hex(password) }),
    ...(eap && {
      identity: hex(eap.identity),
      password: hex(password),
      domain_suffix_match: hex(eap.domain),
      ca_path: hex('/system/etc/security/cacerts'),
    }),
  };
}

async function expectRead(networks: NetworkProfile[]) {
  const parsed = await parsedBySupplicant(networks.map(renderNetworkBlock).join('\n'));
  expect(parsed).toMatchObject(networks.map(expected));
}

describe('the real wpa_supplicant', () => {
  it('reads every security type', () => expectRead(ONE_OF_EACH));

  it('reads awkward values byte for byte', () =>
    expectRead([
      ...AWKWARD_TEXTS.flatMap((password) => [
        profile(password, { password }),
        profile(password, { security: 'wpa3', password }),
        eapProfile(password, { identity: password }, password),
      ]),
      profile('WEP', { security: 'wep', password: 'a"#\\ ' }),
      eapProfile('Longest', { anonymousIdentity: 'é'.repeat(480) }, 'é'.repeat(480)),
    ]));

  it('reads arbitrary SSID bytes and passphrases', () => {
    const samples = fc.sample(fc.tuple(anySsid, anyPassphrase), SEEDED);
    return expectRead(samples.map(([ssid, password]) => profile(ssid, { password })));
  });

  it('reads an edited file as we do', async () => {
    const theirs =
      'network={\r\n ssid=P"a\\x00\\101\\e\\q" # odd\r\n psk="ab"cd\\e fg"\r\n key_mgmt=WPA-PSK\r\n}\r\n';
    const ours = 'network={\nssid="Flat 1"\npsk="old password"\nproto=RSN\ndisabled=1\n}\n';
    const conf = `update_config=1\ncred={\nrealm="example.edu"\n}\n${theirs}${ours}`;
    const edited = replacing(parseConf(Buffer.from(conf)), 1, profile('Flat 1'));
    expect(await parsedBySupplicant(edited)).toMatchObject(
      parseConf(edited).networks.map((network) => ({ ssid: network.ssid, PSK: keyOf(network) })),
    );
  });

  it('refuses a quoted passphrase with both " and #, which is why we derive its key', async () => {
    const log = await supplicantLog('network={\nssid="a"\npsk="ab"cd#efghij"\n}\n');
    expect(log).toMatch(/^Failed to read or parse configuration/m);
  });
});
