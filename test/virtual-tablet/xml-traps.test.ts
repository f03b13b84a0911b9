import { describe, expect, test } from '@jest/globals';
import type { VirtualTablet } from './index.js';
import { airplane, asRoot, names, useRack } from './test-kit.js';

const { add, push } = useRack();
const STAGED = '/data/local/tmp/new.xml';
const SECTIONS =
  '<NetworkStatus /><IpConfiguration><string name="IpAssignment">DHCP</string><string name="ProxySettings">NONE</string></IpConfiguration>';

function network(
  name: string,
  { suffix = 'WPA_PSK', bits = '02', extra = '', sections = SECTIONS } = {},
) {
  return `<Network><WifiConfiguration>
    <string name="ConfigKey">&quot;${name}&quot;${suffix}</string>
    <string name="SSID">&quot;${name}&quot;</string>
    <string name="PreSharedKey">&quot;example-pass&quot;</string>
    <byte-array name="AllowedKeyMgmt" num="${bits.length / 2}">${bits}</byte-array>${extra}
    </WifiConfiguration>${sections}</Network>`;
}

const store = (networks = network('Campus'), version = 1) =>
  `<WifiConfigStoreData><int name="Version" value="${version}" /><NetworkList>${networks}</NetworkList></WifiConfigStoreData>`;

async function replaceWhileStopped(tablet: VirtualTablet, then = '') {
  await push(tablet, STAGED, store());
  await asRoot(tablet, 'stop');
  await asRoot(
    tablet,
    `f=${tablet.storePath}; cp ${STAGED} $f.new; chown 1000:1000 $f.new; chmod 600 $f.new; mv $f.new $f; ${then}`,
  );
  await asRoot(tablet, 'start');
}

test.each([
  [26, '/data/misc/wifi', 'wifi_data_file'],
  [29, '/data/misc/wifi', 'wifi_data_file'],
  [30, '/data/misc/apexdata/com.android.wifi', 'apex_wifi_data_file'],
  [35, '/data/misc/apexdata/com.android.wifi', 'apex_system_server_data_file'],
])('the manual procedure works on API %i', async (api, folder, type) => {
  const tablet = await add({ api });
  await replaceWhileStopped(tablet);
  expect(tablet.holds('Campus', 'example-pass')).toBe(true);
  expect(tablet.storePath).toBe(`${folder}/WifiConfigStore.xml`);
  expect(tablet.storeStat()).toEqual({
    uid: 1000,
    gid: 1000,
    mode: 0o600,
    label: `u:object_r:${type}:s0`,
  });
});

describe('the file', () => {
  test('is not read again for airplane mode, and is overwritten when the framework stops', async () => {
    const tablet = await add({ api: 27 });
    await push(tablet, STAGED, store());
    await asRoot(tablet, `cp ${STAGED} ${tablet.storePath}; ${airplane(true)}; ${airplane(false)}`);
    expect(names(tablet)).toEqual(['Home']);
    await asRoot(tablet, 'stop; start');
    expect(names(tablet)).toEqual(['Home']);
  });

  test('is the only store: the conf file is ignored', async () => {
    const tablet = await add({ api: 27 });
    await push(tablet, STAGED, 'network={\nssid="Campus"\nkey_mgmt=NONE\n}\n');
    await asRoot(tablet, `cp ${STAGED} /data/misc/wifi/wpa_supplicant.conf`);
    await tablet.reboot();
    expect(names(tablet)).toEqual(['Home']);
  });

  test.each(['chown 0:0 $f', 'chcon u:object_r:shell_data_file:s0 $f'])(
    'loads nothing after %s',
    async (command) => {
      const tablet = await add({ api: 28 });
      await replaceWhileStopped(tablet, command);
      expect(names(tablet)).toEqual([]);
    },
  );

  test('gives way to a leftover .bak', async () => {
    const tablet = await add({ api: 27 });
    await push(tablet, '/sdcard/old', store(network('Old')));
    await replaceWhileStopped(tablet, 'cp /sdcard/old $f.bak');
    expect(names(tablet)).toEqual(['Old']);
  });

  test.each([
    ['', []],
    ['rm $f.encrypted-checksum', ['Campus']],
  ])("with Android 10's sidecar and %j loads %j", async (command, expected) => {
    const tablet = await add({ api: 29, storeVersion: 1 });
    await replaceWhileStopped(tablet, command);
    expect(names(tablet)).toEqual(expected);
  });

  test('is saved again with every tag and an upgraded type, and reads back', async () => {
    const tablet = await add({ api: 33, store: store() });
    tablet.disableNetwork('Campus');
    const saved = tablet.readStore().toString();
    expect(saved).toContain('<int name="MacRandomizationSetting" value="0" />');
    expect(saved).toContain('<boolean name="IsAddedByAutoUpgrade" value="true" />');
    await asRoot(tablet, 'stop; start');
    expect(await asRoot(tablet, 'dumpsys wifi')).toContain('PERMANENTLY_DISABLED');
    tablet.save();
    expect(tablet.readStore().toString()).toBe(saved);
  });

  test('can hide its secrets from all but Android', async () => {
    const tablet = await add({ api: 30 });
    tablet.encryptSecrets();
    await tablet.reboot();
    expect(tablet.readStore().toString()).not.toContain('my own network');
    expect(tablet.holds('Home', 'my own network')).toBe(true);
  });
});

const FLAWS = {
  'an unknown tag': { extra: '<int name="Colour" value="1" />' },
  'a tag of Android 10': { extra: '<int name="MacRandomizationSetting" value="0" />' },
  'a wrong ConfigKey': { suffix: 'NONE' },
  'a value of the wrong type': { extra: '<string name="HiddenSSID">no</string>' },
  SAE: { suffix: 'SAE', bits: '0001' },
};

test.each<[keyof typeof FLAWS, number, string[]]>([
  ['an unknown tag', 29, []],
  ['an unknown tag', 30, ['Good', 'Odd']],
  ['a tag of Android 10', 28, []],
  ['a tag of Android 10', 29, ['Good', 'Odd']],
  ['a wrong ConfigKey', 30, []],
  ['a wrong ConfigKey', 31, ['Good']],
  ['a wrong ConfigKey', 33, ['Good', 'Odd']],
  ['a value of the wrong type', 27, ['Good']],
  ['SAE', 28, []],
  ['SAE', 29, ['Good', 'Odd']],
])('with %s, API %i loads %j', async (flaw, api, expected) => {
  const tablet = await add({ api, store: store(network('Good') + network('Odd', FLAWS[flaw])) });
  expect(names(tablet)).toEqual(expected);
});

test.each([store(network('A'), 3), store(network('A & B')), store().slice(0, -5), 'ABX\0'])(
  'a newer Version or broken markup loads nothing (%#)',
  async (bytes) => {
    expect(names(await add({ api: 27, store: bytes }))).toEqual([]);
  },
);

describe('the framework', () => {
  test('crashes on an entry without its sections', async () => {
    const tablet = await add({ api: 27, store: store(network('Campus', { sections: '' })) });
    expect(tablet.radio.frameworkUp).toBe(false);
  });

  test('takes its commands with it when it stops, though boot_completed stays', async () => {
    const tablet = await add({ api: 30 });
    await asRoot(tablet, 'stop');
    for (const command of [
      'settings get global wifi_on',
      'svc wifi enable',
      'cmd wifi status',
      'dumpsys wifi',
    ]) {
      expect(await asRoot(tablet, command)).toContain("Can't find service");
    }
    expect(await asRoot(tablet, 'pidof system_server; getprop sys.boot_completed')).toBe('1\n');
  });

  test('needs a reboot on some vendor builds', async () => {
    const tablet = await add({ api: 27 });
    tablet.faults.startNeedsReboot = true;
    await asRoot(tablet, 'stop; start');
    expect(tablet.radio.frameworkUp).toBe(false);
    await tablet.reboot();
    expect(tablet.radio.frameworkUp).toBe(true);
  });
});
