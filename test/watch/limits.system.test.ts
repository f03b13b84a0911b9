import { expect, test } from '@jest/globals';
import { Fleet } from '../support/fleet.js';
import { until } from '../support/wifleet.js';

async function watchAndFix(fleet: Fleet) {
  const results = [];
  fleet.services.watch.events.subscribe(
    (event) => event.type === 'result' && results.push({ kind: event.kind, ...event.device }),
  );
  await fleet.services.watch.start({ fix: true, enrol: true });
  return results;
}

test('watch restarts a tablet three times in ten minutes, however often it is plugged in again', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 27, dropsUsb: true });
  const results = await watchAndFix(fleet);
  const repairs = () => results.filter(({ kind }) => kind === 'provision');

  for (let round = 1; round <= 3; round += 1) {
    await until(() => repairs().filter(({ status }) => status === 'provisioned').length === round);
    await fleet.setPassword('Flat 1', `password-${round}`);
  }
  const heldBack = await until(() => repairs().find(({ status }) => status === 'drifted'));

  expect(heldBack.warnings).toEqual([expect.stringMatching(/3 times in 10 minutes/)]);
  expect(tablet.starts).toBe(3);
  expect((await fleet.provision()).status).toBe('provisioned');
  expect(tablet.holds('Flat 1', 'password-3')).toBe(true);
});

test("watch lifts a verdict once for each password, and gives Android's reason", async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 27 });
  await fleet.provision();
  tablet.disableNetwork('Flat 1');
  const results = await watchAndFix(fleet);
  const isRepaired = (times: number) => () =>
    results.filter(({ status }) => status === 'provisioned').length === times;
  await until(isRepaired(1));
  expect(results[0].findings).toContainEqual(
    expect.objectContaining({
      kind: 'disabled',
      found: expect.stringMatching(/password was refused/),
    }),
  );

  tablet.disableNetwork('Flat 1');
  await until(() => results.length === 3);
  // A repair of something else must not lift it either.
  tablet.forgetNetwork('Flat 2');
  await until(isRepaired(2));

  expect(results.at(-1).changes).toEqual({ added: 1, changed: 0, removed: 0 });
  expect(await fleet.drift()).toEqual(['disabled Flat 1']);
  expect(tablet.starts).toBe(3);
});

test('a live change that fails is not tried, and put back by a restart, over and over', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api: 33 });
  tablet.faults.refusesSaves = ['Flat 2'];
  fleet.deadlines.bufferedSave = 300;

  const results = await watchAndFix(fleet);
  await until(() => results.filter(({ kind }) => kind === 'provision').length === 2);

  expect(results.filter(({ kind }) => kind === 'provision')).toMatchObject([
    { method: 'live', status: 'rolled-back' },
    { method: 'store', status: 'provisioned' },
  ]);
  expect(tablet.starts).toBe(2);
});
