import { expect, test } from '@jest/globals';
import type { NetworkPatch } from '../../../src/wifi/network.js';
import { toSsid } from '../../../src/wifi/ssid.js';
import { Fleet } from '../../support/fleet.js';
import { flats } from '../../support/networks.js';

const KEEP = { keepEdits: true };
const sheet = (password: string, more = {}) => [{ ssid: 'Flat', password, ...more }];

async function afterImport(rows: Record<string, string>[]) {
  const fleet = await Fleet.create({ networks: rows });
  const { networks, undo } = fleet.services;
  return {
    fleet,
    networks,
    undo: () => undo.undoLastImport('test'),
    edit: (patch: NetworkPatch) => networks.set(toSsid('Flat'), patch, 'Ana'),
    flat: () => networks.get(toSsid('Flat')),
  };
}

test('an unchanged cell leaves an edit alone week after week, and a changed cell wins', async () => {
  const { fleet, edit, flat } = await afterImport(sheet('dead-password', { note: 'old' }));
  await edit({ password: 'works-today' });
  for (const note of ['old', 'new']) {
    const report = await fleet.import(sheet('dead-password', { note }), KEEP);
    expect(report.outdatedRows).toMatchObject([
      { ssid: 'Flat', row: 2, fields: ['password'], editedBy: 'Ana', kept: true },
    ]);
    expect(report.warnings).toEqual([]);
    expect(await flat()).toMatchObject({ password: 'works-today', note });
  }
  expect((await fleet.import(sheet('next-tenant'), KEEP)).outdatedRows).toEqual([]);
  expect((await flat()).password).toBe('next-tenant');
});

test('a plain import overwrites the edit, names the row and warns; undo brings both back', async () => {
  const { fleet, edit, flat, undo } = await afterImport(sheet('dead-password'));
  await edit({ password: 'works-today' });
  const report = await fleet.import(sheet('dead-password'));
  expect(report.outdatedRows).toMatchObject([{ ssid: 'Flat', kept: false }]);
  expect(report.warnings).toMatchObject([
    { code: 'edit-overwritten', cure: { code: 'keep-edits' } },
  ]);
  expect((await flat()).password).toBe('dead-password');
  await undo();
  await fleet.import(sheet('dead-password'), KEEP);
  expect((await flat()).password).toBe('works-today');
});

test('a sheet that has caught up is what the next edit is compared with, and is not logged', async () => {
  const { fleet, edit, flat } = await afterImport(sheet('password-one'));
  await edit({ password: 'password-two' });
  expect((await fleet.import(sheet('password-two'), KEEP)).caughtUp).toBe(1);
  expect((await fleet.services.activity.list({ offset: 0, limit: 9 })).total).toBe(2);
  await edit({ password: 'password-three' });
  await fleet.import(sheet('password-two'), KEEP);
  expect((await flat()).password).toBe('password-three');
});

test('a correction by removing and adding, and one adopted from a tablet, are edits too', async () => {
  const { fleet, edit, flat, networks } = await afterImport(sheet('dead-password'));
  await networks.remove([toSsid('Flat')], 'Ana');
  await edit({ password: 'added-again' });
  await fleet.import(sheet('dead-password'), KEEP);
  expect((await flat()).password).toBe('added-again');

  await fleet.import(sheet('next-tenant'), KEEP);
  await networks.adoptPassword(toSsid('Flat'), 'at-the-door', 'T1', 'Ana');
  await fleet.import(sheet('next-tenant'), KEEP);
  expect((await flat()).password).toBe('at-the-door');
});

test.each([
  [{ security: 'wpa3' }, { security: 'wpa3', password: 'next-tenant' }],
  [{ security: 'open' }, { security: 'wpa2', password: 'next-tenant' }],
  [
    { security: 'eap', identity: 'cart', domain: 'example.edu' },
    { security: 'wpa2', password: 'next-tenant', eap: null },
  ],
] as const)('a new password after the edit %j gives a login that exists', async (patch, login) => {
  const { fleet, edit, flat } = await afterImport(sheet('first-tenant', { security: 'wpa2' }));
  await edit({ ...patch, hidden: true });
  await fleet.import(sheet('first-tenant', { security: 'wpa2', hidden: 'no' }), KEEP);
  expect(await flat()).toMatchObject({ security: patch.security, hidden: true });
  await fleet.import(sheet('next-tenant', { security: 'wpa2', hidden: 'no' }), KEEP);
  expect(await flat()).toMatchObject({ ...login, hidden: true });
});

test('a group that is asked for applies, though it was once edited away', async () => {
  const { fleet, edit, flat } = await afterImport(sheet('first-tenant', { groups: 'north' }));
  await edit({ groups: [] });
  const report = await fleet.import(sheet('first-tenant'), { ...KEEP, group: 'north' });
  expect((await flat()).groups).toEqual(['north']);
  expect(report.warnings).toMatchObject([{ code: 'first-group' }]);
});

test('in seeded histories, the password is the latest that a sheet changed or a person typed', async () => {
  const { fleet, edit, flat } = await afterImport(sheet('password-0'));
  let seed = 19;
  const pick = (choices: number) => (seed = (seed * 48_271) % 2_147_483_647) % choices;
  let [said, expected] = ['password-0', 'password-0'];
  for (let step = 0; step < 60; step++) {
    const password = `password-${pick(3)}`;
    const action = pick(4);
    if (action === 0) {
      await edit({ password });
      expected = password;
    } else {
      const keepEdits = action > 1;
      await fleet.import(sheet(password), { keepEdits });
      if (!keepEdits || password !== said) expected = password;
      said = password;
    }
    expect({ step, password: (await flat()).password }).toEqual({ step, password: expected });
  }
});

test('a sheet that was cut off is refused above the most removals, with nothing written', async () => {
  const { fleet, networks } = await afterImport(flats(10));
  const replace = (maxRemovals: number) => fleet.import(flats(7), { replace: true, maxRemovals });
  await expect(replace(2)).rejects.toMatchObject({
    code: 'TOO_MANY_REMOVALS',
    details: { replacing: { networks: 10, lost: 3 } },
  });
  expect(await networks.find({})).toHaveLength(10);
  expect((await replace(3)).removed).toBe(3);
});

test('networks that only leave the replaced group count as removals', async () => {
  const { fleet } = await afterImport(flats(3).map((row) => ({ ...row, groups: 'north;south' })));
  await expect(
    fleet.import(flats(1), { replace: true, group: 'north', maxRemovals: 1 }),
  ).rejects.toMatchObject({ code: 'TOO_MANY_REMOVALS' });
});
