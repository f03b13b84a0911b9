import { expect, test } from '@jest/globals';
import { Catalogue } from '../../src/networks/catalogue.js';
import { Vault } from '../../src/database/keys/vault.js';
import { Fleet } from '../support/fleet.js';
import { flats } from '../support/networks.js';

test('what a change works out in slices is what would be worked out at once', async () => {
  const WIFLEET_KEY = '07'.repeat(32);
  const fleet = await Fleet.create({ env: { WIFLEET_KEY } });
  const wanted = (catalogue: Catalogue) => [[], ['north']].map((one) => catalogue.wantedFor(one));
  wanted(await fleet.services.catalogue.current());
  await fleet.import(flats(700).map((flat, n) => ({ ...flat, groups: n % 2 ? 'north' : 'south' })));

  const after = await fleet.services.catalogue.current();
  const vault = new Vault(Buffer.from(WIFLEET_KEY, 'hex'), 'test');
  expect(wanted(after).map(({ networks }) => networks.length)).toEqual([700, 350]);
  expect(wanted(after)).toEqual(wanted(new Catalogue(0, after.bySsid, vault)));
});
