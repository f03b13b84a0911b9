import { expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { Fleet } from '../support/fleet.js';
import { flats, toCsv } from '../support/networks.js';

test('networks health lists the refused last, and exits with 2 until they are corrected', async () => {
  const fleet = await Fleet.create();
  const health = (...args: string[]) => fleet.site.run('networks', 'health', ...args);
  const tablet = await fleet.add({ serial: 'OUT1', api: 27 });
  await fleet.provision();
  tablet.inRange = { 'Flat 1': 'the-true-one', 'Flat 2': 'door-secret-2' };
  await fleet.audit();

  const [text, csv] = await Promise.all([health(), health('--csv')]);
  expect([text.code, csv.code]).toEqual([2, 2]);
  expect(text.stdout.split('\n').slice(1, 6)).toEqual([
    expect.stringMatching(/^Flat 3 +untried$/),
    expect.stringMatching(/^Flat 2 +works .*"OUT1"$/),
    expect.stringMatching(/^Flat 1 +refused .*"OUT1" +the password was refused$/),
    '',
    '1 refused, 1 working, 1 untried',
  ]);
  expect(parse(csv.stdout, { bom: true, columns: true })[0]).toMatchObject({
    ssid: 'Flat 1',
    state: 'refused',
  });

  await fleet.setPassword('Flat 1', 'the-true-one');
  const corrected = await health('--json');
  expect(corrected.code).toBe(0);
  expect(corrected.json.map(({ state }) => state)).toEqual(['untried', 'works', 'untried']);

  await fleet.site.run('import', fleet.site.file('more.csv', toCsv(flats(24).slice(3))));
  const [short, all] = await Promise.all([health(), health('--all')]);
  expect(short.stdout.match(/^Flat \d+/gm)).toEqual(['Flat 2']);
  expect(short.stdout).toContain('1 working, 23 untried (--all lists them)');
  expect(all.stdout.match(/^Flat \d+/gm)).toHaveLength(24);
});
