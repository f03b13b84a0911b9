import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { WifleetError } from '../../src/common/errors.js';
import { Settings } from '../../src/common/settings.js';
import { restore } from '../../src/database/maintenance/restore.js';
import { noteDatabaseRestored as onRestored } from '../../src/tablets/tablets.repository.js';
import { RELEASED, RELEASED_FILE } from '../released/installation.js';
import { Fleet } from '../support/fleet.js';

test("a service restores another computer's backup with its key, and goes on without a restart", async () => {
  const { site, services } = await Fleet.create();
  const file = site.file('backup.db', RELEASED_FILE);
  const keys = () =>
    readdirSync(site.inHome(''))
      .filter((name) => name.includes('.key'))
      .map((name) => readFileSync(site.inHome(name), 'utf8'));
  const [ownKey] = keys();
  const restoreWith = (key: string, requireIdle: () => Promise<void>) =>
    restore(new Settings(site.env), file, 'ada', { force: true, key, requireIdle, onRestored });
  const idle = () => Promise.resolve();
  const busy = () => Promise.reject(new WifleetError('CONFLICT', 'A run is going on.'));
  const networks = async () => (await services.catalogue.current()).bySsid.size;

  await expect(restoreWith(ownKey, idle)).rejects.toMatchObject({ code: 'KEY_WRONG' });
  await expect(restoreWith(RELEASED.key, busy)).rejects.toMatchObject({ code: 'CONFLICT' });
  expect(keys()).toEqual([ownKey]);
  expect(await networks()).toBe(3);

  const { replaced, warnings } = await restoreWith(RELEASED.key, idle);
  expect(warnings).toEqual([]);
  expect(keys()).toEqual([RELEASED.key, ownKey]);
  expect(await networks()).toBe(RELEASED.networks.length);

  await restore(new Settings(site.env), replaced!, 'ada', {
    force: true,
    key: ownKey,
    requireIdle: idle,
    onRestored,
  });
  expect(await networks()).toBe(3);
});
