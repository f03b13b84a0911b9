import { expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { readPeriod } from '../../src/networks/history/filter.js';
import { WritesRepository } from '../../src/networks/history/writes.repository.js';
import { historyCsv } from '../../src/runs/history-csv.js';
import { limitHistory } from '../../src/runs/history-limit.js';
import { toSsid } from '../../src/wifi/ssid.js';
import { databaseOf, Fleet } from '../support/fleet.js';

const FLAT = toSsid('Flat 1');
const PAGE = { offset: 0, limit: 50 };
const SHEET = [
  { ssid: 'Flat 1', password: 'secret-one' },
  { ssid: 'Flat 12', password: 'secret-twelve' },
  { ssid: '=1+1', password: 'secret-formula' },
];

async function afterAWeek() {
  const fleet = await Fleet.create({ networks: SHEET });
  const { networks, undo } = fleet.services;
  await networks.set(FLAT, { password: 'secret-two', hidden: true }, 'Ana');
  await networks.regroup([FLAT], { mode: 'add', groups: ['north'] }, 'Ben');
  await fleet.import([{ ssid: 'Flat 1', password: 'secret-three' }]);
  await undo.undoLastImport('Ana');
  return { fleet, ...fleet.services };
}

test("a network's history has who changed which fields, by which import, even once it is removed", async () => {
  const { activity, networks } = await afterAWeek();
  await networks.remove([FLAT], 'Ben');
  expect(await activity.ofNetwork(FLAT)).toMatchObject({
    complete: true,
    changes: [
      { actor: 'Ben', action: 'remove', kind: 'removed' },
      { actor: 'Ana', action: 'undo', fields: ['password'] },
      { action: 'import', fields: ['password'], summary: expect.stringContaining('test.csv') },
      { actor: 'Ben', action: 'edit', fields: ['groups'] },
      { actor: 'Ana', action: 'edit', fields: ['password', 'hidden'] },
      { actor: 'test', action: 'import', kind: 'added' },
    ],
  });
  await expect(activity.ofNetwork(toSsid('flat 1'))).rejects.toMatchObject({ code: 'NOT_FOUND' });
});

test('the history is filtered by network, person and date, and an import opens to its names', async () => {
  const { fleet, activity } = await afterAWeek();
  const actions = async (filter: object) =>
    (await activity.list({ ...PAGE, ...filter })).items.map(({ action }) => action);
  const first = (await activity.list(PAGE)).items.at(-1)!;
  await (
    await databaseOf(fleet)
  ).client.activity.updateMany({
    where: { id: first.id },
    data: { at: new Date('2020-03-01T23:30') },
  });
  expect(await actions({ ssid: toSsid('Flat 12') })).toEqual(['import']);
  expect(await actions({ actor: 'Ana' })).toEqual(['undo', 'edit']);
  expect(await actions(readPeriod({ since: '2020-03-01', until: '2020-03-01' }))).toEqual([
    'import',
  ]);
  expect(await actions(readPeriod({ since: '2020-03-02' }))).toHaveLength(4);
  const ofAna = await activity.ofNetwork(FLAT, { actor: 'Ana' });
  expect(ofAna.changes.map(({ action }) => action)).toEqual(['undo', 'edit']);
  const names = (await activity.networksIn(first.id)).map(({ ssid }) => ssid);
  expect(names.sort()).toEqual(['=1+1', 'Flat 1', 'Flat 12']);
});

test.each(['yesterday', '2026-02-30', '03/01/2026', '2026-13-01', '2026-03-01T25:00', ''])(
  '%j is refused as a date',
  (since) => expect(() => readPeriod({ since })).toThrow('is not a date'),
);

test('the CSV has a row for each changed network, no formula and no secret', async () => {
  const { fleet } = await afterAWeek();
  const csv = await historyCsv(fleet.services, {});
  const rows = parse<Record<string, string>>(csv, { columns: true, bom: true });
  expect(rows).toHaveLength(7);
  expect(rows[0]).toMatchObject({
    who: 'Ana',
    action: 'undo',
    network: 'Flat 1',
    fields: 'password',
  });
  expect(rows.map(({ network }) => network)).toContain("'=1+1");

  const { activity, networkChange, editedNetwork } = (await databaseOf(fleet)).client;
  const stored = [
    await activity.findMany({ omit: { sealedUndo: true } }),
    await networkChange.findMany(),
    await editedNetwork.findMany(),
  ];
  expect(JSON.stringify(stored) + String(csv)).not.toContain('secret-');
});

test('past the history limit a change is not known, but a sheet still leaves the edit alone', async () => {
  const { fleet, activity, networks } = await afterAWeek();
  const database = await databaseOf(fleet);
  await database.client.activity.updateMany({ data: { at: new Date('2020-03-01') } });
  await networks.set(toSsid('Flat 12'), { note: 'recent' }, 'Ana');
  await limitHistory(database, { days: 30 }, 'Ana');
  expect(await activity.ofNetwork(FLAT)).toMatchObject({ changes: [], complete: false });
  expect((await activity.list(PAGE)).items.map(({ networkCount }) => networkCount)).toEqual([
    0,
    1,
    ...Array(5).fill(null),
  ]);
  await fleet.import(SHEET, { keepEdits: true });
  expect((await networks.get(FLAT)).password).toBe('secret-two');
});

test('after an upgrade, the first import that keeps edits says that older ones are not known', async () => {
  const fleet = await Fleet.create({ networks: SHEET });
  await fleet.setPassword('Flat 1', 'secret-two');
  const { client } = await databaseOf(fleet);
  await client.editedNetwork.deleteMany();
  await client.networkChange.deleteMany();
  await client.activity.updateMany({ data: { revision: null, networkCount: null } });
  const warned = async (rows: typeof SHEET) =>
    (await fleet.import(rows, { keepEdits: true })).warnings.map(({ code }) => code);
  expect(await warned(SHEET)).toEqual(['edits-not-known']);
  expect(await warned([{ ssid: 'Flat 1', password: 'secret-three' }])).toEqual([]);
});

test('a write is found by its network and not by a longer name, and goes with its run', async () => {
  const fleet = await Fleet.create({ networks: SHEET });
  const { activity, runs } = fleet.services;
  await fleet.add({ serial: 'T1' });
  const { id: runId } = await fleet.run('audit');
  const database = await databaseOf(fleet);
  const record = (serial: string, written: string[], removed: string[]) =>
    new WritesRepository(database).record(
      { runId, serial, written: written.map(toSsid), removed: removed.map(toSsid) },
      database.client,
    );
  await record('T1', ['Flat 12'], []);
  await record('T2', ['Flat 12'], ['Flat 1']);
  await record('T3', [], []);

  expect((await activity.ofNetwork(FLAT)).writes).toMatchObject([
    { run: runId, serial: 'T2', kind: 'removed', actor: 'test' },
  ]);
  expect(await activity.writesOfRun(runId)).toEqual([
    { serial: 'T1', written: ['Flat 12'], removed: [] },
    { serial: 'T2', written: ['Flat 12'], removed: ['Flat 1'] },
  ]);
  const runsMatching = async (filter: object) => (await runs.list({ ...PAGE, ...filter })).total;
  expect(await runsMatching({ ssid: FLAT })).toBe(1);
  expect(await runsMatching({ ssid: toSsid('=1+1') })).toBe(0);
  expect(await runsMatching({ actor: 'Ana' })).toBe(0);

  await database.client.run.updateMany({ data: { startedAt: new Date('2020-03-01') } });
  await limitHistory(database, { days: 30 }, 'Ana');
  expect((await activity.ofNetwork(FLAT)).writes).toEqual([]);
});

test("a network's history names the runs that put it on each tablet, and that took it off", async () => {
  const fleet = await Fleet.create({ networks: SHEET });
  const { activity, networks } = fleet.services;
  await fleet.add({ serial: 'T1', api: 28 });
  const first = await fleet.run('provision');
  await networks.remove([FLAT], 'Ana');
  await fleet.run('provision', { dryRun: true });
  const second = await fleet.run('provision');
  expect((await activity.ofNetwork(FLAT)).writes).toMatchObject([
    { run: second.id, serial: 'T1', kind: 'removed' },
    { run: first.id, serial: 'T1', kind: 'written' },
  ]);
  expect((await activity.ofNetwork(toSsid('Flat 12'))).writes).toMatchObject([{ run: first.id }]);
});
