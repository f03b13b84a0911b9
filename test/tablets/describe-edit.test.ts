import { expect, test } from '@jest/globals';
import { Fleet } from '../support/fleet.js';

test('naming, regrouping and forgetting a tablet are logged, and a change of nothing is not', async () => {
  const fleet = await Fleet.create({ networks: [] });
  const { devices, activity } = fleet.services;
  await fleet.add({ serial: 'T1' });
  await fleet.audit();
  await devices.set('T1', { name: 'Hall' }, 'Ana');
  await devices.set('Hall', { name: 'Hall', groups: [] }, 'Ana');
  await devices.set('Hall', { groups: ['North'] }, 'Ben');
  await devices.forget(['Hall'], 'Ana');

  const { items } = await activity.list({ offset: 0, limit: 9 });
  expect(items.map(({ actor, action, summary }) => [actor, action, summary])).toEqual([
    ['Ana', 'forget', 'Forgot tablet "Hall (T1)"'],
    ['Ben', 'edit-tablet', 'Edited tablet "Hall (T1)": changed its groups from none to "north"'],
    ['Ana', 'edit-tablet', 'Edited tablet "T1": named it "Hall"'],
  ]);
});
