import { expect, test } from '@jest/globals';
import { until } from '../support/wifleet.js';
import {
  expectFinishedByNextRun,
  newSweep,
  requestsBeforeVerifying,
  SWEPT,
} from './fault-sweep.js';

test.each(SWEPT)('the process is killed before and after every request: %j', async (swept) => {
  const { fleet, options, requests } = await newSweep(swept);
  // One tablet is held at each point, so that a single kill catches them all there.
  const tablets = [];
  const held = [];
  let release = () => {};
  const killed = new Promise<void>((resolve) => (release = resolve));
  for (let stop = 0; stop < requests; stop += 1) {
    for (const hook of ['onRequest', 'afterRequest'] as const) {
      const tablet = await fleet.add(options);
      tablet.faults[hook] = (index) => index === stop && held.push(tablet) && killed;
      tablets.push(tablet);
    }
  }
  const found = tablets[0].radio;

  const flags = swept.run?.withoutRoot
    ? ['--without-root']
    : ['--method', swept.run?.method ?? 'auto'];
  const program = fleet.site.start(['provision', '--all', ...flags], {
    env: { WIFLEET_TIMEOUT_SCALE: '5' },
  });
  const finished = async () =>
    (await fleet.services.runs.list({ offset: 0, limit: 1, running: true })).items[0]?.counts
      .provisioned ?? 0;
  await until(async () => held.length + (await finished()) === tablets.length);
  await program.stop('SIGKILL');
  release();

  expect(program.child.signalCode).toBe('SIGKILL');
  expect(held.length).toBeGreaterThanOrEqual(2 * requestsBeforeVerifying(swept));
  for (const tablet of tablets) tablet.unplug();
  await expectFinishedByNextRun(fleet, swept, held, found);
});
