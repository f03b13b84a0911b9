import { expect, test } from '@jest/globals';
import { readTabletRows } from '../../src/tablets/inventory/import/read-rows.js';
import { inventoryCsv } from '../../src/tablets/inventory/inventory-csv.js';
import { importing, textCell, workbook } from '../formats/importing.js';
import { databaseOf, Fleet } from '../support/fleet.js';
import { flats, namesOn } from '../support/networks.js';

const load = (fleet: Fleet, file: string | Buffer, options = {}) =>
  fleet.services.deviceImports.importFile(Buffer.from(file), options, 'test');
const stored = async (fleet: Fleet) =>
  (await fleet.services.devices.list()).map(({ id, name, groups }) => [id, name, ...groups]);

test('a tablet that was imported before it was plugged in gets its name and its group', async () => {
  const networks = flats(2).map((flat, n) => ({ ...flat, groups: ['north', 'south'][n] }));
  const fleet = await Fleet.create({ networks });
  const file = 'serial,name,groups\nha1k,Front desk,North\nAWAY,,\n';
  expect(await load(fleet, file, { dryRun: true })).toMatchObject({ added: 2, dryRun: true });
  expect(await stored(fleet)).toEqual([]);
  await load(fleet, file);
  const tablet = await fleet.add({ serial: 'HA1K' });

  expect(await fleet.services.devices.list()).toMatchObject([
    { id: 'AWAY', state: 'new', seenAt: null, bringIn: true },
    { name: 'Front desk', attached: true, model: 'Lenovo TB-X304F' },
  ]);
  expect(await fleet.provision({ group: 'NORTH' })).toMatchObject({
    serial: 'HA1K',
    status: 'provisioned',
  });
  expect(namesOn(tablet)).toEqual(['Flat 1', 'Home']);
  expect(await stored(fleet)).toEqual([
    ['AWAY', null],
    ['HA1K', 'Front desk', 'north'],
  ]);
});

test('files as people save them give the same tablets', async () => {
  const fleet = await Fleet.create({ networks: [] });
  await load(fleet, 'serial,name,groups\nA1,Café,"a,b"\nB2,Hall,\n');
  const files = [
    Buffer.from('\ufeffS/N\tDevice name\tGroup\r\nA1\tCafé\tB; A\r\nB2\tHall\t\r\n', 'utf16le'),
    Buffer.from(
      'sep=;\r\nOur carts;;;\r\n\r\nOwner;Name;Serial No.;Groups\r\nx;Café; A1 ;a|b\r\n;;;\r\ny;Hall;b2;\r\n',
      'latin1',
    ),
    'Serial number, Name\nA1\u200b, Café\nSerial number, Name\nB2, Hall\nB2, Hall\n',
    workbook(
      [
        ['Serial', 'Name'],
        ['A1', 'Café'],
        ['B2', 'Hall'],
      ]
        .map((cells) => `<row>${cells.map(textCell).join('')}</row>`)
        .join(''),
    ),
  ];
  for (const file of files) {
    expect(await load(fleet, file)).toMatchObject({ added: 0, changed: 0, unchanged: 2 });
  }

  await load(fleet, 'serial,name\nA1,Hall\nB2,Café\n');
  await load(fleet, Buffer.from('serial,name\nC3,\xb4\xf3\xcc\xc3\n', 'latin1'), {
    encoding: 'gbk',
  });
  expect(await stored(fleet)).toEqual([
    ['B2', 'Café'],
    ['A1', 'Hall', 'a', 'b'],
    ['C3', '大堂'],
  ]);
});

test('an ignored column is named, and the import can be taken back', async () => {
  const fleet = await Fleet.create({ networks: [] });
  const { devices } = fleet.services;
  const { warnings } = await load(fleet, 'serial,name,Team\nA1,Hall,north\nB2,,\nC3,,\n');
  expect(warnings).toMatchObject([
    { message: expect.stringMatching(/^Ignored column C \("Team"\).*gets every network/) },
  ]);

  await expect(devices.forget(['A1', 'TYPO'], 'test')).rejects.toMatchObject({ code: 'NOT_FOUND' });
  expect(await devices.forget(['Hall', 'B2', 'A1'], 'test')).toEqual(['A1', 'B2']);
  expect(await stored(fleet)).toEqual([['C3', null]]);
});

test('one bad row keeps all of the file out, and each is named', async () => {
  const fleet = await Fleet.create({ networks: [] });
  await load(fleet, 'serial,name\nOLD,Taken\n');
  const rows = [
    'GOOD,Fine,a',
    ',No serial,',
    '1.23457E+11,Rounded,',
    '0123456789ABCDEF,Shared,',
    'B,taken,',
    'C,FINE,',
    'GOOD,Twice,a',
    'D,Shifted,a,b',
    `E,${'x'.repeat(61)},`,
    `F,,${'g'.repeat(200)}`,
    'G,old,',
    'Taken,,',
    'H,fine,',
  ];

  const error = await load(fleet, `serial,name,groups\n${rows.join('\n')}`).catch((e) => e);

  expect(error.code).toBe('IMPORT_INVALID');
  expect(error.details.errors.map(({ message }) => message.split(':')[0])).toEqual([
    'Row 2, serial',
    'Row 3, serial',
    'Row 4, serial',
    'Row 5, serial',
    'Row 6, name',
    'Row 8, serial',
    'Row 9',
    'Row 10, name',
    'Row 11, groups',
    'Row 12, name',
    'Row 13, serial',
    'Row 14, name',
  ]);
  const refusals = [
    'ssid,password\na,b\n',
    'serial,name\n',
    'serial,name,Name\nA,b,c\n',
    `serial\n${'A\n'.repeat(5001)}`,
  ];
  expect(
    await Promise.all(refusals.map((file) => load(fleet, file).catch(({ code }) => code))),
  ).toEqual(['IMPORT_NO_HEADER', 'IMPORT_EMPTY', 'IMPORT_FORMAT', 'TOO_LARGE']);
  expect(await stored(fleet)).toEqual([['OLD', 'Taken']]);
});

test('the export runs no formula, and imports back here and in a new installation', async () => {
  const fleet = await Fleet.create();
  const twin = (hardwareId: string) => ({ serial: '0123456789ABCDEF', hardwareId });
  await fleet.add(twin('one'));
  await fleet.run('audit');
  const [first] = await fleet.services.devices.list();
  const { id } = first;
  await fleet.services.devices.set(id, { name: '=1+1', groups: ['-a', 'b'] }, 'test');
  for (const name of ["'=x", 'a, "b"', '3/4/2026']) {
    await load(fleet, `serial\nS${name.length}\n`);
    await fleet.services.devices.set(`S${name.length}`, { name }, 'test');
  }
  await load(fleet, "serial,name\n00123,007\n12E34,''5\n");

  const csv = inventoryCsv(await fleet.services.devices.list());

  expect(csv.toString()).toContain(`${id},'=1+1,"'-a, b"`);
  expect(csv.toString()).toContain("\n'00123,'007,");
  expect(inventoryCsv([{ ...first, wifiMac: '02:00:00:11:22:33' }]).toString()).toContain(
    ',02:00:',
  );
  const again = await load(fleet, csv);
  expect(again).toMatchObject({ unchanged: 6, changes: [] });
  expect(again.warnings.filter(({ message }) => !message.startsWith('No network'))).toEqual([]);
  await expect(load(fleet, 'serial\n123\n')).rejects.toMatchObject({
    details: { errors: [{ message: expect.stringContaining('00123 without its leading zeros') }] },
  });
  const fresh = await Fleet.create();
  await load(fresh, csv);
  await fresh.add(twin('one'));
  expect(await fresh.audit()).toMatchObject({ serial: id, name: '=1+1' });
  expect(await stored(fresh)).toEqual(await stored(fleet));
});

test("an office's own sheet is read by aliases or a map, and its bad rows can be skipped", async () => {
  const fleet = await Fleet.create({ networks: [] });
  const mdm = 'id,Asset tag,hostname,hardware_serial,display_name\n7,T-7,tab7,A1,Hall\n';
  expect((await load(fleet, mdm)).changes).toMatchObject([{ serial: 'A1', name: 'Hall' }]);
  const fenced = '```csv\nserial,Tablet,Asset name\nB2,T-8,Gym\nTotal: 1,,\n```\n';
  expect((await load(fleet, fenced)).changes).toMatchObject([{ serial: 'B2', name: 'Gym' }]);

  // Row 3 is invalid, so A1 keeps the name that row 2 was to take from it.
  const own = `Unit,Given to\nB2,Hall\nA1,${'x'.repeat(61)}\nC3,Van\nD4,One\nD4,Two\n`;
  const map = { serial: 'unit', name: 'B' };
  await expect(load(fleet, own)).rejects.toMatchObject({
    cure: { code: 'choose-column', field: 'serial' },
  });
  await expect(load(fleet, own, { map })).rejects.toMatchObject({ cure: { code: 'skip-invalid' } });
  const report = await load(fleet, own, { map, skipInvalid: true });
  expect(report).toMatchObject({ added: 1, changed: 0, skipped: 4 });
  expect(report.errors.map(({ name }) => name)).toEqual(['B2', 'A1', 'D4', 'D4']);
  expect(await stored(fleet)).toEqual([
    ['B2', 'Gym'],
    ['A1', 'Hall'],
    ['C3', 'Van'],
  ]);
});

test('a blank groups cell gets a warning, and a preview binds the import', async () => {
  const fleet = await Fleet.create({ networks: [] });
  await load(fleet, 'serial,groups\nA1,north\n');
  const blank = 'serial,groups\nA1,\n';
  const { previewId, changes, warnings } = await load(fleet, blank, {
    dryRun: true,
    storePreview: true,
  });
  expect(changes).toMatchObject([{ groups: [], before: { groups: ['north'] } }]);
  expect(warnings).toMatchObject([
    { code: 'groups-cleared', message: expect.stringContaining('was in north') },
  ]);

  await load(fleet, 'serial,groups\nA1,south\n');
  await expect(load(fleet, blank, { previewId })).rejects.toMatchObject({ code: 'STALE_PREVIEW' });
  expect(await stored(fleet)).toEqual([['A1', null, 'south']]);
});

test.each(['\u200b', '\u200d', '\u2060', '\ufe0f'])(
  'a group is the same in both sheets, despite %j',
  async (sign) => {
    const { put } = await importing(
      `ssid,password,groups\nGym,hunter-one,north${sign}\u00a0wing${sign}\n`,
    );
    const { rows } = await readTabletRows(Buffer.from(`serial,groups\nA1,${sign}North wing\n`), {});
    expect(put[0].groups).toEqual(['north wing']);
    expect(rows[0].groups).toEqual(['north wing']);
  },
);

test('notes go out and come back, and a sheet without them leaves them alone', async () => {
  const [fleet, fresh] = [
    await Fleet.create({ networks: [] }),
    await Fleet.create({ networks: [] }),
  ];
  const notes = async ({ services }: Fleet) =>
    (await services.devices.list()).map(({ note }) => note);
  const typed = ['=With Ana', '3/4', `Cracked\n${'a,'.repeat(20)}`];
  await load(fleet, `serial,Notes\n${typed.map((note, n) => `A${n},"'${note}"\n`).join('')}`);
  await load(fleet, 'serial,name\nA0,\n');
  expect(await notes(fleet)).toEqual(typed);

  await load(fresh, inventoryCsv(await fleet.services.devices.list()));
  expect(await notes(fresh)).toEqual(typed);
});

test('a group that an earlier release stored with an invisible character is the same group', async () => {
  const fleet = await Fleet.create({ networks: [] });
  await load(fleet, 'serial,groups\nA1,north\n');
  await (
    await databaseOf(fleet)
  ).client.tablet.updateMany({ data: { groups: '["north\\u200b"]' } });
  expect(await stored(fleet)).toEqual([['A1', null, 'north']]);
});
