import { describe, expect, test } from '@jest/globals';
import fs from 'node:fs';
import type { TabletOptions, VirtualTablet } from './index.js';
import { airplane, asRoot, names, useRack } from './test-kit.js';

const { add, push, request } = useRack();
const CONF = '/data/misc/wifi/wpa_supplicant.conf';
const block = (...lines: string[]) => `network={\n${lines.join('\n')}\n}\n`;
const psk = (name: string, ...more: string[]) =>
  block(`ssid="${name}"`, 'psk="example-pass"', 'key_mgmt=WPA-PSK', ...more);
const conf = (...blocks: string[]) => `ctrl_interface=/data/misc/wifi/sockets\n${blocks.join('')}`;
const STAGED = '/data/local/tmp/new.conf';
const FIX_OWNER = `chown 1000:1010 ${CONF}; chmod 660 ${CONF}`;

async function replaceWhileQuiet(
  tablet: VirtualTablet,
  command: string,
  content = conf(psk('Campus')),
) {
  await push(tablet, STAGED, content);
  await asRoot(tablet, airplane(true));
  await asRoot(tablet, command);
  await asRoot(tablet, airplane(false));
}

test.each([22, 23, 25])('the manual procedure works over adb on API %i', async (api) => {
  const tablet = await add({ api });
  const su = async (command: string) => {
    await request(tablet, `exec:su -c '${command}'`);
    await tablet.settled();
  };
  await push(tablet, '/sdcard/new.conf', conf(psk('Campus')));
  await su(airplane(true));
  await su(`cp /sdcard/new.conf ${CONF}; chown system:wifi ${CONF}; rm /sdcard/new.conf`);
  await su(airplane(false));
  expect(tablet.holds('Campus', 'example-pass')).toBe(true);
  expect(tablet.radio).toEqual({
    airplane: false,
    wifiSwitch: true,
    wifiUp: true,
    frameworkUp: true,
  });
  expect(tablet.strayFiles()).toEqual([]);
});

describe('the file', () => {
  test('is overwritten when replaced under a running supplicant', async () => {
    const tablet = await add();
    await push(tablet, STAGED, conf(psk('Campus')));
    await asRoot(tablet, `cp ${STAGED} ${CONF}; ${airplane(true)}`);
    await asRoot(tablet, airplane(false));
    expect(names(tablet)).toEqual(['Home']);
  });

  test('keeps Wi-Fi off when root owns it', async () => {
    const tablet = await add();
    await replaceWhileQuiet(tablet, `umask 077; cp ${STAGED} ${CONF}.new; mv ${CONF}.new ${CONF}`);
    expect(tablet.storeStat()).toMatchObject({ uid: 0, label: 'u:object_r:wifi_data_file:s0' });
    expect(tablet.radio.wifiUp).toBe(false);
  });

  test('keeps the wrong label when moved in, until restorecon', async () => {
    const tablet = await add();
    await replaceWhileQuiet(tablet, `mv ${STAGED} ${CONF}; ${FIX_OWNER}`);
    expect(tablet.radio.wifiUp).toBe(false);
    await asRoot(tablet, `restorecon ${CONF}; svc wifi enable`);
    expect(names(tablet)).toEqual(['Campus']);
  });

  test("is saved again in Android's way", async () => {
    const tablet = await add({
      store: conf(
        '# a comment\n',
        block('priority=4', 'key_mgmt=NONE', 'ssid="Café"'),
        block('ssid="Open without key_mgmt"'),
        block('ssid="WPA3"', 'key_mgmt=SAE', 'psk="example-pass"'),
        block('ssid="Short"', 'key_mgmt=WPA-PSK', 'psk="short"'),
        psk('Wrong key', 'id_str="%7B%22configKey%22%3A%22other%22%7D"'),
      ),
    });
    await asRoot(tablet, airplane(true));
    expect(tablet.readStore().toString()).toMatch(
      /^ctrl_interface=\S+\n\nnetwork=\{\n\tssid=436166c3a9\n\tkey_mgmt=NONE\n\tpriority=4\n\tdisabled=1\n\tid_str="%7B\S+"\n\}\n$/,
    );
    expect(tablet.storeStat()).toMatchObject({ uid: 1010, gid: 1010, mode: 0o660 });
  });

  test('may hold the derived key', async () => {
    const key = 'f42c6fc52df0ebef9ebb4b90b38a5f902e83fe1b135a70e23aed762e9710a12e';
    const tablet = await add({
      store: conf(block('ssid="IEEE"', `psk=${key}`, 'key_mgmt=WPA-PSK')),
    });
    expect([tablet.holds('IEEE', 'password'), tablet.holds('IEEE', 'Password')]).toEqual([
      true,
      false,
    ]);
  });

  test('cannot lift a permanent verdict with a new password', async () => {
    const tablet = await add();
    tablet.disableNetwork('Home');
    await replaceWhileQuiet(tablet, `cp ${STAGED} ${CONF}`, conf(psk('Home')));
    expect(await asRoot(tablet, 'dumpsys wifi')).toContain(
      'NETWORK_SELECTION_PERMANENTLY_DISABLED',
    );
  });

  test('shrinks on a tablet with a limit, and is half read by one that ignores new networks', async () => {
    const [limited, deaf] = await Promise.all([add(), add()]);
    limited.faults.maxNetworks = 1;
    deaf.faults.ignoresNewNetworks = true;
    for (const tablet of [limited, deaf]) {
      await replaceWhileQuiet(tablet, `cp ${STAGED} ${CONF}`, conf(psk('Home'), psk('Campus')));
      expect(names(tablet)).toEqual(['Home']);
    }
    expect([limited, deaf].map((tablet) => tablet.readStore().includes('Campus'))).toEqual([
      false,
      true,
    ]);
  });
});

describe('the supplicant', () => {
  const state = (tablet: VirtualTablet) => asRoot(tablet, 'getprop init.svc.p2p_supplicant');

  test('takes time to stop', async () => {
    const tablet = await add({ radioMs: 600_000 });
    const { stdout } = await tablet.shell(`${airplane(true)}; getprop init.svc.p2p_supplicant`, {
      root: true,
    });
    expect(stdout).toMatch(/running\n$/);
  });

  test.each<[string, TabletOptions, string]>([
    ['only the setting is written', {}, 'settings put global airplane_mode_on 1'],
    ['airplane mode spares Wi-Fi', { settings: { airplane_mode_radios: 'cell' } }, airplane(true)],
    ['Wi-Fi was switched on in airplane mode', { airplane: true, wifi: 2 }, airplane(true)],
    ['it scans always', { settings: { wifi_scan_always_enabled: '1' } }, 'svc wifi disable'],
  ])('runs on when %s', async (_, options, command) => {
    const tablet = await add(options);
    await asRoot(tablet, command);
    expect(await state(tablet)).toBe('running\n');
  });

  test.each([
    [23, 'stopped\n'],
    [25, 'running\n'],
  ])("after the shell user's broadcast on API %i is %j", async (api, expected) => {
    const tablet = await add({ api });
    await tablet.shell(airplane(true));
    await tablet.settled();
    expect(await state(tablet)).toBe(expected);
  });

  test('leaves wifi_on at 3 after airplane mode, and a stale list while it is off', async () => {
    const tablet = await add();
    await asRoot(tablet, airplane(true));
    fs.writeFileSync(tablet.hostPath(CONF), conf(psk('Campus')));
    expect(await asRoot(tablet, 'dumpsys wifi')).toContain(
      'Configured networks\n- DSBLE ID: 0 SSID: "Home"',
    );
    await asRoot(tablet, airplane(false));
    expect([tablet.settings.wifi_on, names(tablet)]).toEqual(['3', ['Campus']]);
  });
});
