import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { expect, test } from '@jest/globals';
import { Settings } from '../../src/common/settings.js';
import { AdbInstallerService } from '../../src/service/adb-installer.service.js';
import { serveAdbZip } from '../support/adb-zip.js';
import { closeAfterTest } from '../support/site.js';

const GOOD = {
  'platform-tools/adb': 'the program',
  'platform-tools/NOTICE.txt': 'the notice',
  'platform-tools/fastboot': 'not needed',
  'elsewhere/adb': 'another program',
};

async function setUp(files: Record<string, string> = GOOD) {
  const folder = mkdtempSync(join(tmpdir(), 'wifleet-test-'));
  closeAfterTest({ close: async () => rmSync(folder, { recursive: true }) });
  const standIn = closeAfterTest(await serveAdbZip(files));
  const home = join(folder, 'home');
  const places = {
    PATH: join(folder, 'bin'),
    ANDROID_HOME: join(folder, 'sdk'),
    LOCALAPPDATA: folder,
  };
  const settings = new Settings({ ...standIn.env, ...places, WIFLEET_HOME: home });
  const written = () => readdirSync(folder, { recursive: true }).filter((name) => name !== 'home');
  return { folder, home, standIn, settings, written, installer: new AdbInstallerService(settings) };
}

test('it unpacks only adb and its notice, which wifleet then uses', async () => {
  const { home, settings, installer, standIn, written } = await setUp();
  expect(installer.offer()?.url).toBe(standIn.env.WIFLEET_ADB_ZIP_URL);
  expect(standIn.requests).toBe(0);

  await installer.download();

  expect(settings.adbProgram).toBe(join(home, 'platform-tools/adb'));
  expect(readFileSync(settings.adbProgram, 'utf8')).toBe('the program');
  expect(statSync(settings.adbProgram).mode & 0o777).toBe(0o700);
  expect(written().sort()).toEqual(
    ['', '/NOTICE.txt', '/adb'].map((end) => `home/platform-tools${end}`),
  );
  expect(installer.offer()).toBeNull();
});

test.each(['bin/adb', 'sdk/platform-tools/adb', 'Android/Sdk/platform-tools/adb'])(
  'an adb at %s is used, and none is fetched',
  async (path) => {
    const { folder, settings, installer, standIn } = await setUp();
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), '');

    expect(settings.adbProgram).toBe(join(folder, path));
    expect(installer.offer()).toBeNull();
    await expect(installer.download()).rejects.toMatchObject({ code: 'CONFLICT' });
    expect(standIn.requests).toBe(0);
  },
);

test('a download that fails installs nothing, and the zip can be handed over', async () => {
  const { installer, standIn, written, settings } = await setUp();
  const { zip } = standIn;
  const cure = `Download ${standIn.env.WIFLEET_ADB_ZIP_URL} in a browser`;

  for (const [status, body, cause] of [
    [403, Buffer.from('Sign in to the proxy'), 'answered 403'],
    [200, Buffer.from('<html>Accept the Wi-Fi terms'), 'not the file'],
    [200, zip.subarray(0, -1), 'not the file'],
  ] as const) {
    standIn.answer = { status, body };
    await expect(installer.download()).rejects.toThrow(new RegExp(`${cause}.*${cure}`));
  }
  await standIn.close();
  await expect(installer.download()).rejects.toThrow('may be offline');
  await expect(installer.installFrom(Readable.from([zip, Buffer.of(0)]))).rejects.toThrow(
    'not the file',
  );
  const endless = Readable.from(
    (function* () {
      for (;;) yield Buffer.alloc(2 ** 20);
    })(),
  );
  await expect(installer.installFrom(endless)).rejects.toThrow('over 50 MB');
  expect(written()).toEqual([]);

  await installer.installFrom(Readable.from([zip]));
  expect(existsSync(settings.adbProgram)).toBe(true);
});

test.each([
  ['lacks adb', { 'platform-tools/adb.exe': '' }, 'has no adb'],
  ['names a path outside its folder', { ...GOOD, 'platform-tools/../../../out': '' }, 'damaged'],
])('a zip that %s leaves nothing behind, even with the right hash', async (_, files, cause) => {
  const { installer, written } = await setUp(files);

  await expect(installer.download()).rejects.toThrow(cause);

  expect(written()).toEqual([]);
});
