import { expect, test } from '@jest/globals';
import fs from 'node:fs';
import { readText, until, useRack } from './test-kit.js';

const { add, host, open, push, rack, request } = useRack();

test('lists tablets as adb does, and tracks the cable', async () => {
  const tablet = await add({ serial: 'FIRST' });
  expect(await readText(await host('host:devices-l'))).toBe(
    'FIRST                  device usb:1-1.1 product:X304F model:Lenovo_TB_X304F device:X304F transport_id:1\n',
  );
  const tracker = await host('host:track-devices');
  expect(await readText(tracker)).toBe('FIRST\tdevice\n');
  tablet.unplug();
  expect(await readText(tracker)).toBe('');
  await expect(open(tablet, 'exec:id')).rejects.toThrow("device 'FIRST' not found");
});

test('tells twins apart only by USB path or transport id', async () => {
  await add({ serial: 'TWIN' });
  await add({ serial: 'TWIN', usbPath: '3-1' });
  await expect(host('host:transport:TWIN')).rejects.toThrow('more than one device');
  await expect(host('host:transport:usb:3-1')).resolves.toBeDefined();
});

test.each([
  ['unauthorized', 'device unauthorized'],
  ['offline', 'device offline'],
  ['no permissions', 'insufficient permissions'],
] as const)('refuses a tablet that is %s', async (state, reason) => {
  await expect(open(await add({ state }), 'exec:id')).rejects.toThrow(reason);
});

test('a restart drops connections and renumbers transports', async () => {
  const before = await readText(await host('host:devices-l'));
  const tracker = await host('host:track-devices');
  await readText(tracker);
  await rack().restartServer();
  await expect(readText(tracker)).rejects.toThrow();
  expect(await readText(await host('host:devices-l'))).not.toBe(before);
});

test('a cable pulled before a request stops it; one pulled after it loses only the reply', async () => {
  const tablet = await add();
  tablet.faults.onRequest = (index) => index === 0 && tablet.unplug();
  tablet.faults.afterRequest = () => tablet.unplug();
  await expect(request(tablet, 'exec:mkdir /sdcard/a')).rejects.toThrow();
  tablet.plug();
  await open(tablet, 'shell,v2,raw:mkdir /sdcard/b').then((socket) =>
    expect(socket.toArray()).resolves.toEqual([]),
  );
  expect(tablet.strayFiles()).toEqual(['/sdcard/b']);
});

test('a cable pulled during a push leaves part of the file', async () => {
  const tablet = await add();
  tablet.faults.unplugAfterPushBytes = 3;
  await expect(push(tablet, '/sdcard/a', 'abcdef')).rejects.toThrow();
  expect(fs.readFileSync(tablet.hostPath('/sdcard/a'), 'utf8')).toBe('abc');
});

test('too many pushes at once reset the server', async () => {
  const tablets = await Promise.all([1, 2, 3].map(() => add({ pushBytesPerSecond: 1 })));
  rack().resetAbovePushes = 2;
  const pushes = tablets.map((tablet) => push(tablet, '/sdcard/a', 'a'.repeat(600)));
  expect((await Promise.allSettled(pushes)).map(({ status }) => status)).toEqual(
    Array(3).fill('rejected'),
  );
  expect(rack().peakPushes).toBe(3);
});

test.each(['reboot:', 'exec:reboot'])(
  '%s drops the link, and the tablet comes back',
  async (service) => {
    const tablet = await add();
    await request(tablet, service).catch(() => 'the link may go before the reply ends');
    await until(() => tablet.reboots === 1);
    await tablet.settled();
    expect(await request(tablet, 'exec:getprop sys.boot_completed')).toBe('1\n');
  },
);
