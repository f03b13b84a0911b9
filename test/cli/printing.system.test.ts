import { expect, test } from '@jest/globals';
import { flats, toCsv } from '../support/networks.js';
import { newSite } from '../support/site.js';

test('runs say what restarts, and count a tablet’s own networks unless asked', async () => {
  const site = await newSite();
  const old = await site.rack.add({ serial: 'SEVEN' });
  await site.rack.add({ serial: 'THIRTEEN', api: 33 });
  for (let at = 1; at <= 11; at++) old.addNetwork({ name: `Cafe ${at}`, password: 'flat-white' });
  await site.run('import', site.file('flats.csv', toCsv(flats(2))));

  const plan = (await site.run('provision', '--all', '--dry-run')).stdout;
  expect(plan).toMatch(/SEVEN: would-change: 2 added\n {2}restarts Wi-Fi: \w/);
  expect(plan).toMatch(/THIRTEEN: would-change: 2 added\n {2}no restart: \w/);
  const { stdout, stderr } = await site.run('provision', '--all');
  expect(stdout).toContain('SEVEN: provisioned: 2 added\n');
  expect(stdout).toContain('THIRTEEN: provisioned: 2 added, with no restart\n');
  expect(stderr).toContain('THIRTEEN: changing networks');

  const audit = (await site.run('audit')).stdout;
  expect(audit).toContain('Left alone: 13 unmanaged networks on 2 tablets.');
  expect(audit).not.toContain('Cafe');
  expect((await site.run('audit', '--own-networks')).stdout.match(/"Cafe \d+"/g)).toHaveLength(11);
  expect((await site.run('audit', '--strict')).stdout).toContain('  unmanaged "Cafe');
});
