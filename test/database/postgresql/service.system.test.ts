import { afterAll, describe, expect, test } from '@jest/globals';
import { flats, namesOn, toCsv } from '../../support/networks.js';
import { startPostgres } from '../../support/postgres.js';
import { newSite } from '../../support/site.js';
import { Site } from '../../support/wifleet.js';

// The service's own tests, again with every site on PostgreSQL. Several run two processes at once.
const postgres = await startPostgres();
Site.createDatabase = () => postgres.createDatabase();
afterAll(() => postgres.stop());

await import('../../http/api.test.js');
await import('../../http/guards.test.js');
await import('../../provisioning/leases.system.test.js');
await import('../../provisioning/rollback.test.js');

describe('moving from SQLite', () => {
  test('keeps the catalogue, the fleet, the history and the backups', async () => {
    const site = await newSite({ DATABASE_URL: undefined, WIFLEET_HOST_NAME: 'desk' });
    const tablet = await site.rack.add({ serial: 'T1' });
    await site.run('import', site.file('a.csv', toCsv(flats(3))));
    await site.run('provision', '--all');
    const everything = async () => [
      (await site.run('history', '--json')).json,
      (await site.run('devices', 'show', 'T1', '--json')).json,
      (await site.run('networks', 'list', '--json')).json,
    ];
    const before = await everything();

    site.env.DATABASE_URL = await postgres.createDatabase();
    expect((await site.run('database', 'move')).code).toBe(0);

    expect((await site.run('doctor')).stdout).toMatch(/database: postgres/i);
    expect(await everything()).toEqual(before);
    expect((await site.run('audit')).code).toBe(0);
    await site.run('rollback', 'T1');
    expect(namesOn(tablet)).toEqual(['Home']);
  });
});
