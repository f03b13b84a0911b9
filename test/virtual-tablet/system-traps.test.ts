import { describe, expect, test } from '@jest/globals';
import { readBytes } from './adb/sockets.js';
import { airplane, asRoot, names, readText, until, useRack } from './test-kit.js';

const { add, host, open, rack, request } = useRack();

describe('Magisk 28', () => {
  test('puts a second terminal on any stream that is one', async () => {
    const tablet = await add({ root: 'magisk28' });
    const exec = (command: string) => request(tablet, `exec:${command}`);
    expect(await exec('[ -t 0 ] && [ -t 1 ] && su -v')).toBe('28.1:MAGISKSU\n');
    expect(await exec("su -c 'id -u; exit 3'; echo $?")).toBe('0\r\n3\n');
    expect(await exec("su -c 'echo out; echo err >&2' | cat")).toMatch(/^(?=.*out\n).*err\r\n/s);
    expect(await exec("su -c 'echo lost; exit 3' </dev/null; echo $?")).toBe('3\n');
    expect(await exec(": | su -c 'sleep 0.3; echo lost'")).toBe('');
    expect(await exec("su -c 'id -u' </dev/null 2>&1 | cat")).toBe('0\n');
    expect(tablet.suCalls).toBe(6);
  });

  test('leaves only what ignores the hang-up, and nothing after a reboot', async () => {
    const tablet = await add({ root: 'magisk28' });
    const guard = '(trap "" HUP; echo ready; exec sleep 600 >/dev/null 2>&1) & wait';
    await readBytes(await open(tablet, `exec:su -c '${guard}' </dev/null 2>&1 | cat`), 6);
    tablet.unplug();
    await until(async () => (await tablet.processCount()) === 1);
    await tablet.reboot();
    expect(await tablet.processCount()).toBe(0);
  });
});

test('KernelSU hides su, and the pidof of Android 6 matches everything', async () => {
  const tablet = await add({ api: 23, root: 'kernelsu-ungranted' });
  expect((await tablet.shell('su -c id')).code).toBe(127);
  expect((await tablet.shell('pidof nothing')).code).toBe(0);
});

test.each([
  [27, 'magisk', 'sys', 1],
  [36, 'magisk', 'crashrecovery', 1],
  [27, 'aosp', 'sys', 0],
] as const)(
  'five starts of API %i (%s), counted in %s, make %i rescue',
  async (api, root, prefix, rescues) => {
    const tablet = await add({ api, root });
    for (let start = 0; start < 5; start++) await asRoot(tablet, 'stop; start');
    for (let start = 0; start < 5; start++)
      await asRoot(tablet, `stop; setprop ${prefix}.rescue_boot_count 0; start`);
    expect([tablet.starts, tablet.rescues]).toEqual([10, rescues]);
    expect((await tablet.shell('setprop sys.rescue_boot_count 0')).code).toBe(1);
  },
);

describe('while it loads', () => {
  test('Android 7 says "enabled" and shows its old list', async () => {
    const tablet = await add({ loadMs: Infinity });
    await asRoot(tablet, airplane(true));
    const block = 'network={\nssid="New"\nkey_mgmt=NONE\n}';
    await asRoot(tablet, `echo '${block}' >>${tablet.storePath}; ${airplane(false)}`);
    expect(await asRoot(tablet, 'dumpsys wifi')).toMatch(/is enabled.*=SupplicantStartingState/s);
    expect(names(tablet)).toEqual(['Home']);
    tablet.finishLoading();
    expect(names(tablet)).toEqual(['Home', 'New']);
  });

  test('Android 9 lists nothing, says that it has booted, and then drops USB', async () => {
    const tablet = await add({ api: 28, loadMs: Infinity, dropsUsb: true });
    await asRoot(tablet, 'stop; start');
    expect(await asRoot(tablet, 'getprop sys.boot_completed; dumpsys wifi')).toMatch(
      /^1\n.*mNetworkFactory is not initialized/s,
    );
    expect(names(tablet)).toEqual([]);
    const socket = (await open(tablet, 'exec:sleep 600')).resume();
    tablet.finishLoading();
    await until(() => socket.destroyed);
    await tablet.settled();
    expect(await request(tablet, 'exec:dumpsys wifi')).toContain('SSID: "Home"');
  });
});

test.each([
  [25, /networks\n\n\*\*\* SERVICE DUMP TIMEOUT EXPIRED/],
  [29, /Begin ----\n\n\*\*\* SERVICE 'wifi' DUMP TIMEOUT \(30000ms\)/],
  [33, /networks Begin ----\n$/],
])('a dump of API %i is cut off', async (api, ending) => {
  const tablet = await add({ api });
  tablet.faults.dumpCutOff = 1;
  expect((await tablet.shell('dumpsys -t 30 wifi')).stdout).toMatch(ending);
  expect((await tablet.shell('dumpsys wifi')).stdout).toContain('"Home"');
  expect(tablet.dumps).toBe(2);
});

test('an unplugged tablet sleeps on only while a wake lock lasts', async () => {
  const tablet = await add({ suspends: true, sleepScale: 0.0001 });
  const lock = 'echo guard 90000000000 >/sys/power/wake_lock';
  expect((await tablet.shell(lock)).stderr).toContain('Permission denied');
  tablet.unplug();
  await asRoot(tablet, `${lock}; sleep 60`);
  expect(tablet.wakeLocks).toEqual([{ name: 'guard', seconds: 90 }]);
  const late = tablet.shell('sleep 60').then(() => 'woke');
  expect(await Promise.race([late, tablet.shell('id; id; id; id').then(() => 'still')])).toBe(
    'still',
  );
  tablet.plug();
  await late;
  await asRoot(tablet, `${lock}; id; echo guard >/sys/power/wake_unlock`);
  expect(tablet.wakeLocks).toEqual([]);
});

test('a start-up PIN holds a reboot at an empty /data, with no Wi-Fi', async () => {
  const tablet = await add({ api: 27, startupPin: true });
  await tablet.reboot();
  expect(await asRoot(tablet, `getprop vold.decrypt; mount; cat ${tablet.storePath}`)).toMatch(
    /^trigger_restart_min_framework\n.*tmpfs \/data.*No such file/s,
  );
  expect(tablet.radio.wifiUp).toBe(false);
  await tablet.enterPin();
  expect([tablet.radio.wifiUp, names(tablet)]).toEqual([true, ['Home']]);
});

test('a build with dashed keys loses a store with a plain one', async () => {
  const tablet = await add({ api: 28, dashedKeys: true });
  expect(names(tablet)).toEqual(['Home']);
  await tablet.replaceStore(tablet.readStore().toString().replace('-WPA_PSK', 'WPA_PSK'));
  expect(names(tablet)).toEqual([]);
});

test('releases of adb differ in how they print a port', async () => {
  await add({ serial: 'A B', usbPath: '9-9' });
  const listed = async () =>
    /^A B +(.*) product/m.exec(await readText(await host('host:devices-l')))?.[1];
  rack().listing = 'windows';
  expect(await listed()).toBe('device');
  rack().listing = 'libusb';
  expect(await listed()).toBe('device 9-9');
  await expect(host('host:transport:usb:9-9')).rejects.toThrow('not found');
  (await host('host:transport:9-9')).destroy();
  rack().listing = 'usb';
  expect(await listed()).toBe('device usb:9-9');
});
