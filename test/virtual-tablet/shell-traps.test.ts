import { describe, expect, test } from '@jest/globals';
import { readBytes } from './adb/sockets.js';
import type { RootMode } from './index.js';
import { asRoot, names, until, useRack } from './test-kit.js';

const { add, open, push, request } = useRack();

describe('root', () => {
  test('is needed to read the store', async () => {
    const tablet = await add();
    const denied = `cat: ${tablet.storePath}: Permission denied\n`;
    expect(await request(tablet, `exec:cat ${tablet.storePath}`)).toBe(denied);
    expect(await request(tablet, `exec:su -c 'cat ${tablet.storePath}'`)).toBe(
      tablet.readStore().toString(),
    );
    expect(await push(tablet, tablet.storePath, 'x')).toContain('Permission denied');
  });

  test.each<[RootMode, string, string]>([
    ['magisk', 'su -c id', 'uid=0('],
    ['aosp', 'su -c id', "invalid uid/gid '-c'"],
    ['aosp', "su 0 sh -c 'id'", 'uid=0('],
    ['adbd', 'id', 'uid=0('],
    ['deny', 'su -c id; echo $?', 'Permission denied\n13'],
    ['none', 'su -c id', 'not found'],
  ])('%s answers %j with %j', async (root, command, expected) => {
    expect(await request(await add({ root }), `exec:${command}`)).toContain(expected);
  });

  test('comes on request on a debuggable build', async () => {
    const tablet = await add({ root: 'adbd-on-request' });
    expect(await request(tablet, 'root:')).toBe('restarting adbd as root\n');
    await tablet.settled();
    expect(await request(tablet, 'exec:id -u')).toBe('0\n');
  });

  test('makes folders that a push cannot enter, and a push widens the mode', async () => {
    const tablet = await add();
    await request(
      tablet,
      "exec:umask 077; mkdir /data/local/tmp/a; su -c 'mkdir /data/local/tmp/b'",
    );
    expect(await push(tablet, '/data/local/tmp/a/file', 'x')).toBe('OKAY');
    expect(await push(tablet, '/data/local/tmp/b/file', 'x')).toContain('Permission denied');
    expect(await asRoot(tablet, 'stat -c "%a %U" /data/local/tmp/a /data/local/tmp/a/*')).toBe(
      '700 shell\n666 shell\n',
    );
  });
});

describe('versions', () => {
  test.each([
    [22, 'stat'],
    [22, 'sed'],
    [22, 'pidof'],
    [22, 'printf'],
    [23, 'cmd'],
    [25, 'sha256sum'],
  ])('API %i has no %s', async (api, tool) => {
    expect((await (await add({ api })).shell(tool)).code).toBe(127);
  });

  test('Android 6 sends CRLF, has no exit codes and limits a command to 4 KB', async () => {
    const tablet = await add({ api: 23 });
    expect(await request(tablet, 'shell:echo a')).toBe('a\r\n');
    expect(await request(tablet, 'exec:echo a')).toBe('a\n');
    await expect(open(tablet, 'shell,v2,raw:echo a')).rejects.toThrow('closed');
    await expect(open(tablet, `exec:echo ${'a'.repeat(4096)}`)).rejects.toThrow('closed');
  });

  test('Android 7 sends the exit code', async () => {
    expect(await request(await add(), 'shell,v2,raw:exit 7')).toBe('\x03\x01\0\0\0\x07');
  });

  test('the recovery describes itself, and mounts the system on request', async () => {
    const tablet = await add({ api: 27, state: 'recovery' });
    const sdk = 'grep version.sdk /system/build.prop';
    expect(await request(tablet, `exec:getprop ro.build.version.sdk; ${sdk}; dumpsys`)).toMatch(
      /^25\n.*No such file.*\n.*not found/,
    );
    expect(await request(tablet, `exec:mount -o ro /system && ${sdk} && umount /system`)).toBe(
      'ro.build.version.sdk=27\n',
    );
    await tablet.reboot();
    expect([tablet.state, names(tablet)]).toEqual(['device', ['Home']]);
  });

  test('a recovery without /data has no store', async () => {
    const tablet = await add({ recovery: { dataMounted: false } });
    expect(await request(tablet, `exec:cat ${tablet.storePath}`)).toContain('No such file');
  });
});

describe('processes', () => {
  test('end with the cable, unless they ignore the hang-up; those end at a reboot', async () => {
    const tablet = await add();
    const guard = '(trap "" HUP; echo ready; exec sleep 600 >/dev/null 2>&1) & wait';
    await readBytes(await open(tablet, `exec:su -c '${guard}'`), 6);
    tablet.unplug();
    await until(async () => (await tablet.processCount()) === 1);
    await tablet.reboot();
    await until(async () => (await tablet.processCount()) === 0);
    expect(tablet.reboots).toBe(1);
  });

  test('can bring the framework back on their own, on a scaled clock', async () => {
    const tablet = await add({ api: 27, sleepScale: 0.002 });
    const script = 'trap "" HUP; stop; echo ready; read line; sleep 60; start';
    await readBytes(await open(tablet, `exec:su -c '${script}'`), 6);
    await tablet.settled();
    expect(tablet.radio.frameworkUp).toBe(false);
    tablet.unplug();
    await until(() => tablet.radio.frameworkUp);
  });

  test('inotifyd reports a save, and ends with its connection', async () => {
    const tablet = await add();
    const socket = await open(tablet, "exec:su -c 'inotifyd - /data/misc/wifi:wy'");
    let events = '';
    socket.on('data', (chunk) => (events += String(chunk))).resume();
    await until(() => (tablet.save(), events.includes('.conf\n')));
    expect(events).toContain('y\t/data/misc/wifi\twpa_supplicant.conf\n');
    socket.destroy();
    await until(async () => (await tablet.processCount()) === 0);
  });

  test('a slow copy that is killed leaves half a file', async () => {
    const tablet = await add();
    await push(tablet, '/sdcard/a', 'abcd');
    tablet.faults.slowTool = { name: 'cp', ms: 600_000 };
    const script =
      'cp /sdcard/a /sdcard/b & until [ -s /sdcard/b ]; do sleep 0.01; done; kill $!; cat /sdcard/b';
    expect((await tablet.shell(script)).stdout).toBe('ab');
  });
});

test.each([
  [true, '100%'],
  ['hidden', '20%'],
] as const)('a full disk (%s) fails writes, and df shows %s', async (diskFull, use) => {
  const tablet = await add();
  tablet.faults.diskFull = diskFull;
  const conf = tablet.storePath;
  expect(await push(tablet, '/data/local/tmp/a', 'x')).toContain('No space left on device');
  for (const command of [
    `cp ${conf} ${conf}.new`,
    `cat ${conf} >${conf}.new`,
    'mkdir /data/local/tmp/b',
  ]) {
    expect(await asRoot(tablet, command)).toContain('No space left on device');
  }
  expect(await asRoot(tablet, 'df /data')).toContain(`${use} /data\n`);
});
