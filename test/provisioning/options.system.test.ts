import { existsSync, writeFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { toSsid } from '../../src/wifi/ssid.js';
import { Fleet } from '../support/fleet.js';
import { inDays, makeCa } from '../support/make-ca.js';
import { flats, STAFF } from '../support/networks.js';

const named = (tablet, name: string) => tablet.loaded.find((network) => network.name === name);
const [first, second] = [makeCa('Campus CA', inDays(10)), makeCa('Next CA', inDays(400))];

test.each([{ api: 27 }, { api: 22 }, { api: 28, upgraded: true }, { api: 34 }])(
  "a CA of one's own is delivered, audited, replaced and rolled back: %j",
  async (options) => {
    const fleet = await Fleet.create({ networks: [{ ...STAFF, ca_cert: first.pem }] });
    const tablet = await fleet.add(options);

    const result = await fleet.provision();
    expect(result.error ?? result.status).toBe('provisioned');
    expect(result.warnings).toEqual([expect.stringMatching(/"Staff".*expires/)]);
    expect([named(tablet, 'Staff').caCert, tablet.wouldJoin('Staff')]).toEqual([first.pem, true]);
    const file = tablet.hostPath(named(tablet, 'Staff').enterprise.caFile);

    writeFileSync(file, second.pem);
    expect((await fleet.audit()).findings[0]).toMatchObject({
      kind: 'changed',
      fields: ['caCert'],
    });
    await fleet.provision();
    await fleet.services.networks.set(toSsid('Staff'), { caCert: second.pem }, 'test');
    await fleet.provision();
    expect([named(tablet, 'Staff').caCert, existsSync(file)]).toEqual([second.pem, false]);

    expect((await fleet.rollback()).status).toBe('rolled-back');
    expect([named(tablet, 'Staff').caCert, tablet.wouldJoin('Staff')]).toEqual([first.pem, true]);
    expect(tablet.strayFiles()).toEqual([]);
  },
);

test.each([25, 23, 27])(
  'API %i gets a proxy, keeps a static address, and rolls both back',
  async (api) => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api });
    await fleet.provision();
    const staticIp = {
      address: '192.0.2.9',
      prefix: 24,
      gateway: '192.0.2.1',
      dns: ['192.0.2.53'],
    };
    tablet.setOptions('Flat 1', { staticIp });
    await fleet.import([
      {
        ssid: 'Flat 1',
        proxy: 'proxy.example.edu:3128',
        proxy_bypass: 'a.example.edu',
        metered: 'yes',
      },
      { ssid: 'Flat 2', proxy: 'http://example.edu/proxy.pac' },
    ]);

    const result = await fleet.provision();

    expect(result.error ?? result.status).toBe('provisioned');
    expect(result.findings.some(({ kind }) => kind === 'option-unsupported')).toBe(api < 27);
    await tablet.reboot();
    expect([named(tablet, 'Flat 1'), named(tablet, 'Flat 2')]).toMatchObject([
      { staticIp, proxy: { host: 'proxy.example.edu', port: 3128, exclusions: 'a.example.edu' } },
      { proxy: { pac: 'http://example.edu/proxy.pac' } },
    ]);
    expect(await fleet.drift()).toEqual([]);

    await fleet.rollback();
    expect([named(tablet, 'Flat 1').proxy, named(tablet, 'Flat 1').staticIp]).toEqual([
      undefined,
      staticIp,
    ]);
    expect(await fleet.drift()).toEqual(['changed Flat 1', 'changed Flat 2']);
  },
);

test.each([33, 25, 30])(
  'API %i: what keeps a network from being joined is drift, and the plan names what goes',
  async (api) => {
    const fleet = await Fleet.create({ networks: flats(2) });
    const tablet = await fleet.add({ api });
    await fleet.provision();
    tablet.setOptions('Flat 1', { bssid: '02:11:22:33:44:55' });
    if (api >= 30) tablet.setOptions('Flat 2', { autoJoin: false });
    expect([tablet.wouldJoin('Flat 1'), tablet.wouldJoin('Flat 2')]).toEqual([false, api < 30]);

    expect(await fleet.drift()).toEqual([
      'changed Flat 1',
      ...(api >= 30 ? ['changed Flat 2'] : []),
    ]);
    const result = await fleet.provision();

    expect(result.error ?? result.status).toBe('provisioned');
    expect(result.warnings).toContainEqual(expect.stringMatching(/Writing "Flat 1" drops/));
    expect([tablet.wouldJoin('Flat 1'), tablet.wouldJoin('Flat 2')]).toEqual([true, true]);
  },
);

test.each([25, 27])(
  "API %i keeps the CA of the tablet's own entry while the domain is the same",
  async (api) => {
    const fleet = await Fleet.create({ networks: [STAFF] });
    const tablet = await fleet.add({ api });
    await fleet.provision();
    const own = 'keystore://CACERT_campus';
    const store = tablet.readStore().toString();
    await tablet.replaceStore(
      api < 26
        ? store.replace(/ca_path=.*/, `ca_cert="${own}"`)
        : store
            .replace(/<\w+ name="CaCert".*\n/g, '')
            .replace(/<string name="CaPath">.*/, `<string name="CaCert">${own}</string>`),
    );
    await fleet.setPassword('Staff', 'a-new-secret');

    expect(await fleet.provision()).toMatchObject({ status: 'provisioned', warnings: [] });
    expect(named(tablet, 'Staff').enterprise.caFile).toBe(own);

    await fleet.services.networks.set(toSsid('Staff'), { domain: 'example.org' }, 'test');
    expect((await fleet.provision({ dryRun: true })).warnings).toEqual([
      expect.stringMatching(/drops.*CA/),
    ]);
  },
);

test.each([23, 33])(
  'API %i: more CA files than one request can remove go over two writes',
  async (api) => {
    const withCa = (n: number) => ({
      ...STAFF,
      ssid: `Staff ${n}`,
      ca_cert: makeCa(`CA ${n}`).pem,
    });
    const fleet = await Fleet.create({ networks: Array.from({ length: 10 }, (_, n) => withCa(n)) });
    const tablet = await fleet.add({ api, airplane: true, wifi: false });
    await fleet.provision();

    await fleet.import([withCa(10), { ...flats(1)[0], proxy: 'proxy.example.edu:3128' }], {
      replace: true,
    });
    expect((await fleet.provision()).status).toBe('provisioned');
    await fleet.setPassword('Staff 10', 'a-new-secret');
    await fleet.provision();

    expect([tablet.wouldJoin('Staff 10'), tablet.strayFiles()]).toEqual([true, []]);
  },
);
