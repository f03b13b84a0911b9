import { expect, test } from '@jest/globals';
import { Fleet } from '../support/fleet.js';
import { until } from '../support/wifleet.js';

const blinks = (first: string, second: string) => Array(6).fill([first, second]).flat();

test('it blinks that tablet alone, with no root, and leaves it as found though the cable is pulled', async () => {
  const fleet = await Fleet.create({ networks: [] });
  const options = { root: 'none', sleepScale: 0.02 } as const;
  const bystander = await fleet.add(options);
  for (const [api, awake, maker] of [
    [22, false, 'lenovo'],
    [27, true, 'lenovo'],
    [36, false, 'samsung'],
  ] as const) {
    const tablet = await fleet.add({ ...options, api, awake, maker, shell: 'mksh' });
    const settings = structuredClone(tablet.settings);

    expect(await fleet.services.identify.identify(tablet.serial)).toMatchObject({
      id: tablet.serial,
    });
    expect(tablet.screen.length).toBeGreaterThan(0);
    tablet.unplug();

    await until(async () => (await tablet.processCount()) === 0);
    expect(tablet.screen).toEqual(awake ? blinks('off', 'on') : blinks('on', 'off'));
    expect([tablet.settings, tablet.strayFiles(), tablet.suCalls]).toEqual([settings, [], 0]);
  }
  expect(bystander.requests).toEqual([]);
});

test('a tablet that did not blink is never said to', async () => {
  const fleet = await Fleet.create({ networks: [] });
  const refuses = await fleet.add({ sleepScale: 0.02 });
  refuses.faults.refusesInput = true;
  const stopped = await fleet.add({ api: 27, root: 'adbd' });
  await stopped.shell('stop', { root: true });
  await stopped.settled();
  const others = [await fleet.add({ recovery: {} }), await fleet.add({ state: 'unauthorized' })];

  const codes = [refuses, stopped, ...others].map(({ serial }) =>
    fleet.services.identify.identify(serial).catch(({ code }) => code),
  );

  expect(await Promise.all(codes)).toEqual([
    'COMMAND_FAILED',
    'ANDROID_NOT_RUNNING',
    'ANDROID_NOT_RUNNING',
    'UNAUTHORIZED',
  ]);
});
