import { expect, test } from '@jest/globals';
import { flats, toCsv } from '../support/networks.js';
import { closeAfterTest, newSite } from '../support/site.js';
import { CAMPUS_CSV, until } from '../support/wifleet.js';
import { RealAdb, serveAdbd, type TabletOptions, VirtualTablet } from '../virtual-tablet/index.js';

async function behindRealAdb(kinds: TabletOptions[]) {
  const adb = closeAfterTest(await RealAdb.start());
  const tablets = [];
  for (const options of kinds) {
    const tablet = closeAfterTest(await VirtualTablet.create({ shell: 'mksh', ...options }));
    await adb.connect(closeAfterTest(await serveAdbd(tablet)).address);
    tablets.push(tablet);
  }
  return { tablets, site: await newSite({ ANDROID_ADB_SERVER_PORT: String(adb.port) }) };
}

test("the main job through the real adb server, in Android's own shell", async () => {
  const { site, tablets } = await behindRealAdb([
    { api: 22 },
    { api: 23, airplane: true },
    { api: 25, root: 'aosp' },
    { api: 27, root: 'adbd' },
    { api: 27, root: 'magisk28' },
    { api: 36 },
  ]);
  await site.run('import', CAMPUS_CSV);

  const provision = await site.run('provision', '--all', '--json');

  expect(provision.json.devices.map(({ status, error }) => error ?? status)).toEqual(
    tablets.map(() => 'provisioned'),
  );
  expect(tablets.map(({ loaded }) => loaded.length)).toEqual(tablets.map(() => 286));
  expect((await site.run('audit')).code).toBe(0);
  tablets[2].forgetNetwork(tablets[2].loaded[9].name);
  expect((await site.run('audit', tablets[2].serial)).code).toBe(2);
  for (const tablet of tablets) expect(tablet.strayFiles()).toEqual([]);
});

test('watch follows tablets through the real adb server, and leaves no process', async () => {
  const { site, tablets } = await behindRealAdb([{ api: 22 }, { api: 27 }]);
  await site.run('import', site.file('a.csv', toCsv(flats(2))));
  const program = site.start(['watch', '--enrol']);
  const repairs = () => program.stdout.match(/: provisioned/g)?.length;
  await until(() => repairs() === 2);

  for (const tablet of tablets) tablet.forgetNetwork('Flat 1');

  await until(() => repairs() === 4);
  expect((await program.stop()).code).toBe(0);
  for (const tablet of tablets)
    await until(async () => (await tablet.processCount()) === 0, 20_000);
});
