import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { buildFacts, suVersion } from '../../src/doctor/report/build-facts.js';
import { dumpShape } from '../../src/doctor/report/dump-shape.js';
import { storeShape } from '../../src/doctor/report/store-shape.js';
import { Fleet } from '../support/fleet.js';

const MARK = /marked/i;

test('the report says why each tablet fails, and holds nothing marked', async () => {
  const networks = [{ ssid: 'MarkedSsid', password: 'marked password', groups: 'marked-group' }];
  const fleet = await Fleet.create({ networks });
  const fine = await fleet.add({ serial: 'MARKED1', hardwareId: 'markedchip' });
  await fleet.provision();
  await fleet.services.devices.set('MARKED1', { name: 'Marked name' }, 'test');
  const gone = await fleet.add({ serial: 'MARKED0' });
  gone.faults.truncatesPushes = true;
  const { error } = await fleet.provision({ devices: ['MARKED0'] });
  gone.unplug();
  const cutOff = `<?xml version='1.0'?>\n<WifiConfigStoreData>\n<int name="Version" value="1" />\n<NetworkList>\n<Network>\n<WifiConfiguration>\n<string name="ConfigKey">&quot;Marked&quot;-WPA_PSK</string>\n<int name="Marked" value="1" />\n<string name="PreSharedKey">marked`;
  await fleet.add({ serial: 'MARKED2', api: 27, store: cutOff });
  (await fleet.add({ serial: 'MARKED3', api: 33, root: 'none' })).addNetwork({
    name: 'Marked own',
  });
  await fleet.add({ serial: 'MARKED4', api: 21 });
  await fleet.add({ serial: 'MARKED5', state: 'unauthorized' });
  const adb = fleet.site.file('marked-adb', '');
  const file = join(fleet.site.folder, 'report.txt');

  const { code } = await fleet.site.start(['doctor', '--report', file], {
    env: { WIFLEET_ADB: adb },
  }).done;

  const report = readFileSync(file, 'utf8');
  expect(code).toBe(1);
  expect(report).not.toMatch(MARK);
  expect(report).not.toMatch(/([\da-f]{2}:){5}|[\da-f]{16}/i);
  for (const text of [fleet.site.folder, hostname(), 'my own network'])
    expect(report).not.toContain(text);
  expect(fine.readStore().toString()).toMatch(MARK);
  const [computer, ...tablets] = report.split(/^Tablet \d\n/m);
  expect(computer).toContain(`Node: ${process.versions.node}`);
  expect(computer).toContain('Station 1: protocol 41, 5 listed');
  expect(tablets).toEqual([
    expect.stringMatching(/Doctor: ok[^]*sdk: 25[^]*su: MAGISKSU \d[^]*mode 660[^]*network 2/),
    expect.stringMatching(
      /STORE_UNPARSEABLE[^]*Closed: none[^]*endings: -WPA_PSK 1[^]*\(other\):int 1/,
    ),
    expect.stringMatching(
      /sdk: 33[^]*su: not found[^]*reads in it: 2[^]*Stores not read: ROOT_MISSING[^]*uid0=127/,
    ),
    expect.stringMatching(/ANDROID_UNSUPPORTED[^]*sdk: 21[^]*Lines: .*network 1/),
    expect.stringContaining('adb lists it as: unauthorized'),
    expect.stringMatching(
      new RegExp(`Not attached[^]*provision at .*${error?.code}[^]*request probe, \\d+ ms[^]*=0`),
    ),
  ]);
});

test('a marked word is repeated from no position of a store, a dump or a build', () => {
  const xml = `<?xml version='1.0'?><Network a="b"><string name="ConfigKey">"a"NONE</string><int name="Version" value="3" /><map name="SSID"><int name="x" /></map></Network>`;
  const conf = 'country=GB\n# note\nnetwork={\n\tssid="a"\n\tkey_mgmt=WPA-PSK NONE\n}\n';
  const dump = 'Wi-Fi is enabled\nConfigured networks\n* ID: 0 SSID: "a" PROVIDER-NAME: null\n';
  const shapes = (text: string) => {
    const bytes = Buffer.from(text);
    return [storeShape(bytes, 'xml'), storeShape(bytes, 'conf'), dumpShape(bytes)].join();
  };
  for (const text of [xml, conf, dump]) {
    for (const word of ['Marked', '<Marked>', '\nmarked=1\n', ' marked ']) {
      const everywhere = Array.from(text, (_, at) =>
        shapes(text.slice(0, at) + word + text.slice(at)),
      );
      expect(everywhere.join()).not.toMatch(MARK);
    }
  }
  const getprop = `[ro.serialno]: [MARKED1]\n[net.hostname]: [marked]\n[ro.build.id]: [x-MARKED1]\n[ro.build.fingerprint]: [a/b:9/eng.marked.2020:user]\n`;
  expect(buildFacts(getprop)).toEqual([
    'ro.build.id: x-*',
    'ro.build.fingerprint: a/b:9/eng.*.2020:user',
  ]);
  expect(suVersion('27.0-marked:MAGISKSU')).toBe('MAGISKSU 27.0');
});
