import { execFileSync } from 'node:child_process';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parseWifiDump } from '../../src/android/read/dumpsys.js';
import { parseFileFacts, parseFreeBytes } from '../../src/android/read/file-facts.js';
import { quote, Sections } from '../../src/android/shell/script.js';
import { toSsid } from '../../src/wifi/ssid.js';

test('quoted text reaches a real shell unchanged, through two layers', () => {
  const text = fc.string({ unit: fc.constantFrom(...`'"\\$\`!*;&|\n aé`) });
  fc.assert(
    fc.property(
      text,
      (word) =>
        execFileSync('sh', ['-c', `sh -c ${quote(`printf %s ${quote(word)}`)}`]).toString() ===
        word,
    ),
    { seed: 7, numRuns: 40 },
  );
});

test('sections keep bytes and exit codes apart', () => {
  const sections = new Sections();
  const script = sections.script({
    binary: String.raw`printf 'a\0\r\n\377'`,
    failing: 'false',
    skipped: false,
  });

  expect(sections.parse(execFileSync('sh', ['-c', script]))).toEqual({
    binary: expect.objectContaining({ bytes: Buffer.from([0x61, 0, 13, 10, 255]), exitCode: 0 }),
    failing: expect.objectContaining({ exitCode: 1 }),
  });
});

test.each([
  ['toolbox', '-rw-rw---- 1000     1010          123 2016-01-02 10:00 wpa.conf'],
  ['toybox', '-rw-rw---- 1 1000 1010 123 2016-01-02 10:00 /data/wpa.conf'],
  ['busybox', '-rw-rw----    1 1000     1010           123 Jan  2 10:00 /data/wpa.conf'],
])("%s's listing gives owner and mode", (_, line) => {
  const labels = 'u:object_r:folder:s0 /data\n-rw-rw---- system wifi u:object_r:file:s0 wpa.conf';
  expect(parseFileFacts(`${line}\n${labels}\n`, 'wpa.conf')).toEqual({
    uid: 1000,
    gid: 1010,
    mode: 0o660,
    label: 'u:object_r:file:s0',
    folderLabel: 'u:object_r:folder:s0',
  });
});

test.each([
  ['Filesystem Size Used Free Blksize\n/data 12.5G 11.0G 1.5M 4096\n', 1.5 * 1024 ** 2],
  [
    'Filesystem 1K-blocks Used Available Use% Mounted on\n/dev/block/long/name\n 900 800 100 89% /data\n',
    102_400,
  ],
  ['df: cannot read mounts\n', null],
])('df gives the free space, or nothing', (output, bytes) => {
  expect(parseFreeBytes(output)).toBe(bytes);
});

test('only the configured networks count in a dump, whatever their names', () => {
  const entry = (id, ssid) =>
    `ID: ${id} SSID: ${ssid} PROVIDER-NAME: null BSSID: null FQDN: null PRIO: 0`;
  const dump = parseWifiDump(
    [
      'Wi-Fi is enabled',
      entry(9, '"Logged before"'),
      'Dump of WifiConfigManager',
      'Configured networks',
      `- DSBLE ${entry(0, '"two\nlines"')}`,
      `* ${entry(1, 'ff00')}`,
      entry(2, '"Locked out"'),
      ' NetworkSelectionStatus NETWORK_SELECTION_PERMANENTLY_DISABLED',
      'LostConfigs: ',
      entry(8, '"Logged after"'),
    ].join('\n'),
  );
  const names = [
    'two\nlines',
    Buffer.from('ff00', 'hex'),
    'Locked out',
    'Logged before',
    'Logged after',
  ].map(toSsid);

  expect(names.map((ssid) => dump?.loaded.has(ssid))).toEqual([true, true, true, false, false]);
  expect(names.map((ssid) => dump?.loaded.isDisabled(ssid))).toEqual([
    false,
    false,
    true,
    false,
    false,
  ]);
  expect(parseWifiDump("Can't find service: wifi")).toBeNull();
});
