import { expect, test } from '@jest/globals';
import { openServices } from '../../src/cli/services.js';
import { Settings } from '../../src/common/settings.js';
import { toSsid } from '../../src/wifi/ssid.js';
import { closeAfterTest } from '../support/site.js';
import { VERSION_1, VERSION_2 } from './installation.js';

test.each([VERSION_1, VERSION_2])(
  'version $version: what a tablet lacks is not known, and it may hold any password',
  async ({ open }) => {
    const site = await open(undefined, { tablets: false });
    const services = closeAfterTest(await openServices(new Settings(site.env)));
    const setPassword = (ssid: string, password: string) =>
      services.networks.set(toSsid(ssid), { password }, 'test');
    const exposed = async () => (await services.exposure.list()).map(({ ssid }) => ssid);
    await setPassword('Never given', 'typed-in-by-hand');

    expect(await services.devices.get('T25')).toMatchObject({
      lacks: ['Never given'],
      lacksKnown: false,
    });
    expect(await services.status.problems()).toContainEqual(
      expect.objectContaining({ tablet: 'T25', message: expect.stringContaining('not known') }),
    );

    await services.lifecycle.markLost('T25', 'test');
    expect(await exposed()).toEqual(expect.arrayContaining(['Flat 2', 'Never given']));
    await setPassword('Never given', 'changed-after-the-loss');
    expect(await exposed()).not.toContain('Never given');
  },
);
