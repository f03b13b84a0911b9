import { expect, test } from '@jest/globals';
import {
  expectFinishedByNextRun,
  newSweep,
  requestsBeforeVerifying,
  SWEPT,
} from './fault-sweep.js';

test.each(SWEPT)(
  'the cable is pulled before, during and after every request: %j',
  async (swept) => {
    const { fleet, options, requests } = await newSweep(swept);
    const midPush = await fleet.add(options);
    const found = midPush.radio;
    midPush.faults.unplugAfterPushBytes = 200;
    const tablets = [midPush];
    for (let cut = 0; cut < requests; cut += 1) {
      const [before, during, after] = [
        await fleet.add(options),
        await fleet.add(options),
        await fleet.add(options),
      ];
      before.faults.onRequest = (index) => index === cut && before.unplug();
      during.faults.onRequest = (index) =>
        void (index === cut && setTimeout(() => during.unplug(), 10));
      during.faults.afterRequest = (index) => index === cut && during.unplug();
      after.faults.afterRequest = (index) => index === cut && after.unplug();
      tablets.push(before, during, after);
    }
    const { reconnect } = fleet.deadlines;
    fleet.deadlines.reconnect = 0;

    const { devices } = await fleet.run('provision', { ...swept.run, concurrency: 4 });

    const lost = devices
      .filter(({ error }) => error?.code === 'CONNECTION_LOST')
      .map(({ serial }) => serial);
    expect(lost.length).toBeGreaterThan(3 * requestsBeforeVerifying(swept));
    expect(devices.filter(({ status }) => status === 'provisioned')).toHaveLength(
      tablets.length - lost.length,
    );
    fleet.deadlines.reconnect = reconnect;
    for (const tablet of tablets) tablet.unplug();
    await expectFinishedByNextRun(
      fleet,
      swept,
      tablets.filter(({ serial }) => lost.includes(serial)),
      found,
    );
  },
);
