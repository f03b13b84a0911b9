import { describe, expect, test } from '@jest/globals';
import { Fleet } from '../support/fleet.js';
import { namesOn, THREE_FLATS_AND_HOME } from '../support/networks.js';
import { until } from '../support/wifleet.js';

// Makes the watchdog's minute last about a second.
const HURRIED = 0.01;

describe.each([27, 22, 25])('API %i', (api) => {
  test('a tablet that is unplugged while quiet wakes itself, and tidies up', async () => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api });
    fleet.deadlines.reconnect = 0;
    tablet.faults.unplugAfterPushBytes = 100;

    expect((await fleet.provision()).error?.code).toBe('CONNECTION_LOST');
    expect(tablet.radio.wifiUp).toBe(false);
    tablet.sleepScale = HURRIED;

    await until(async () => tablet.radio.wifiUp && (await tablet.processCount()) === 0);
    expect(tablet.radio.airplane).toBe(false);
    expect(namesOn(tablet)).toEqual(['Home']);
    expect(tablet.strayFiles()).toEqual([]);
  });

  test('a write that comes after the watchdog changes nothing', async () => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api });
    tablet.faults.onRequest = async (index) => {
      if (tablet.requests[index - 1] !== 'sync:') return;
      tablet.sleepScale = HURRIED;
      await until(() => tablet.radio.wifiUp);
      tablet.sleepScale = 1;
    };

    expect((await fleet.provision()).error?.code).toBe('WRITE_EXPIRED');

    expect(tablet.readStore().toString()).not.toContain('Flat');
    expect(tablet.radio.wifiUp).toBe(true);
    expect(tablet.strayFiles()).toEqual([]);
  });
});

test('a rename that is already under way cannot land after the watchdog has fired', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add();
  tablet.faults.onRequest = async (index) => {
    if (tablet.requests[index - 1] !== 'sync:') return;
    tablet.faults.slowTool = { name: 'mv', ms: 6000 };
    // The watchdog's own `mv` must be quick, so only the one that has started stays slow.
    setTimeout(() => {
      tablet.faults.slowTool = undefined;
      tablet.sleepScale = HURRIED;
    }, 1000);
  };

  const result = await fleet.provision();

  // Whichever came first, the file and what Android loaded agree.
  const isNew = tablet.readStore().toString().includes('Flat');
  expect(namesOn(tablet)).toEqual(isNew ? THREE_FLATS_AND_HOME : ['Home']);
  expect(result.status).toBe(isNew ? 'provisioned' : 'failed');
});

test('root that is withdrawn while the framework is stopped leaves it to the watchdog', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 27 });
  tablet.faults.onRequest = (_, service) => service === 'sync:' && (tablet.root = 'deny');

  expect((await fleet.provision()).error?.code).toBe('ROOT_DENIED');
  tablet.sleepScale = HURRIED;

  await until(() => tablet.radio.wifiUp);
  expect(namesOn(tablet)).toEqual(['Home']);
});

test("an earlier run's watchdog cannot wake the tablet under the next run", async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add();
  fleet.deadlines.reconnect = 0;
  tablet.faults.unplugAfterPushBytes = 100;
  await fleet.provision();
  tablet.plug();
  let guardsDuringPush: string[] = [];
  tablet.faults.onRequest = (_, service) => {
    if (service === 'sync:')
      guardsDuringPush = tablet.strayFiles().filter((path) => /guard-\w+$/.test(path));
  };

  expect((await fleet.provision()).status).toBe('provisioned');

  expect(guardsDuringPush).toHaveLength(1);
  await until(async () => (await tablet.processCount()) === 0, 20_000);
});
