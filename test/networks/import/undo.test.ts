import { expect, test } from '@jest/globals';
import type { NetworkPatch } from '../../../src/wifi/network.js';
import { toSsid } from '../../../src/wifi/ssid.js';
import { databaseOf, Fleet } from '../../support/fleet.js';

const rows = (password: string, names: string[]) => names.map((ssid) => ({ ssid, password }));

async function afterImport(names: string[]) {
  const fleet = await Fleet.create({ networks: rows('right-password', names) });
  const { networks, undo } = fleet.services;
  return {
    fleet,
    networks,
    undo,
    edit: (name: string, patch: NetworkPatch) => networks.set(toSsid(name), patch, 'test'),
    get: (name: string) => networks.get(toSsid(name)),
  };
}

test('undo goes field by field, and names what stays', async () => {
  const names = ['Plain', 'Regrouped', 'Corrected', 'Removed'];
  const { fleet, networks, undo, edit, get } = await afterImport(names);
  await fleet.import(rows('wrong-password', [...names, 'New', 'New and edited']));
  await edit('Regrouped', { groups: ['north'] });
  await edit('Corrected', { password: 'typed-since' });
  await edit('New and edited', { note: 'wanted' });
  await networks.remove([toSsid('Removed')], 'test');

  const report = await undo.undoLastImport('test');
  expect(await get('Regrouped')).toMatchObject({ password: 'right-password', groups: ['north'] });
  expect((await get('Plain')).password).toBe('right-password');
  expect((await get('Corrected')).password).toBe('typed-since');
  expect(report).toMatchObject({
    restored: 2,
    removed: 1,
    kept: ['Corrected', 'Removed', 'New and edited'],
    stays: [
      { ssid: 'Regrouped', kind: 'fields', fields: ['groups'] },
      { ssid: 'Corrected', kind: 'fields', fields: ['password'] },
      { ssid: 'Removed', kind: 'removed' },
      { ssid: 'New and edited', kind: 'whole' },
    ],
  });

  // The sheet before the one that was undone is again the last.
  await fleet.import(rows('right-password', ['Corrected']), { keepEdits: true });
  expect((await get('Corrected')).password).toBe('typed-since');
});

test('undo does not pair the old security with a password that was typed for the new', async () => {
  const { fleet, undo, edit, get } = await afterImport(['Staff']);
  const login = { security: 'eap', identity: 'cart', domain: 'example.edu' };
  await fleet.import([{ ssid: 'Staff', password: 'cart-secret', hidden: 'yes', ...login }]);
  await edit('Staff', { password: 'newer-cart-secret' });
  expect((await undo.undoLastImport('test')).kept).toEqual(['Staff']);
  expect(await get('Staff')).toMatchObject({
    security: 'eap',
    password: 'newer-cart-secret',
    hidden: false,
  });
});

test('the latest import is undone, even after one that was made while the clock ran ahead', async () => {
  const { fleet, undo, get } = await afterImport(['Flat']);
  await fleet.import(rows('second-password', ['Flat']));
  await (
    await databaseOf(fleet)
  ).client.activity.updateMany({ data: { at: new Date('2099-01-01') } });
  await fleet.import(rows('third-password', ['Flat']));
  await undo.undoLastImport('test');
  expect((await get('Flat')).password).toBe('second-password');
});
