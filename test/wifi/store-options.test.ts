import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { renderNetworkBlock } from '../../src/wifi/conf/render.js';
import type { NetworkOptions, NetworkProfile } from '../../src/wifi/network.js';
import { whyUnsupported } from '../../src/wifi/support.js';
import { makeCa } from '../support/make-ca.js';
import { parseConf } from './parse.js';
import { eapProfile, ONE_OF_EACH, profile, SEEDED } from './support-profiles.js';
import { TabletFiles, xmlInt, xmlString } from './tablet-files.js';

const [CA, NEXT_CA] = [makeCa('Campus CA').pem, makeCa('Next CA').pem];
const FLAT = profile('Flat 1');
const STAFF = eapProfile('Staff');
const WPA3_STAFF: NetworkProfile = { ...STAFF, security: 'eap-wpa3' };
const PROXY = { proxy: 'proxy.example.edu:3128', proxyBypass: 'localhost,*.example.edu' };
const PAC = { proxy: 'http://example.edu/p.pac?a&b' };

const using = (network: NetworkProfile, options: NetworkOptions) => ({ ...network, options });
const ipNames = (store: string) =>
  [...store.slice(store.indexOf('<IpConfiguration>')).matchAll(/name="(\w+)"/g)].map(
    ([, name]) => name,
  );

describe('options in a store', () => {
  it.each([
    [{ metered: true }, 27, '<int name="MeteredOverride" value="1" />'],
    [{ metered: false }, 27, '<int name="MeteredOverride" value="2" />'],
    [{ mac: 'random' as const }, 29, '<int name="MacRandomizationSetting" value="1" />'],
    [{ autoJoin: false }, 30, '<boolean name="AutoJoinEnabled" value="false" />'],
  ])('writes %j from API %i, and before that only tells', async (options, since, element) => {
    const wanted = using(FLAT, options);
    expect((await TabletFiles.holding(since, wanted)).store).toContain(element);
    for (const api of [25, since - 1]) {
      const files = await TabletFiles.holding(api, wanted);
      expect(files.store).toBe((await TabletFiles.holding(api, FLAT)).store);
      expect((await files.diff([wanted])).findings).toMatchObject([
        { kind: 'option-unsupported', drift: false, fields: Object.keys(options) },
      ]);
    }
  });

  it("leaves the tablet's own choices alone until the network makes one", async () => {
    const files = await TabletFiles.holding(34, using(FLAT, { ...PAC, metered: true }));
    files.tamper('</WifiConfiguration>', `${xmlInt('MacRandomizationSetting', 2)}$&`);
    await files.provision(using({ ...FLAT, security: 'wpa3' }, { mac: 'random' }));
    expect(files.networks[0]).toMatchObject({
      options: PAC,
      macRandomizationSetting: 2,
    });
    const { findings } = await files.provision(using(FLAT, { mac: 'device', proxy: 'none' }));
    expect(findings[0]).toMatchObject({
      wanted: 'wpa2, proxy none, mac device',
      found: `wpa3, proxy ${PAC.proxy}, mac random`,
    });
  });

  it('writes a proxy in the order that Android reads, after a static address', async () => {
    const address = [
      'IpAssignment',
      'LinkAddress',
      'LinkPrefixLength',
      'GatewayAddress',
      'DNSServers',
    ];
    const files = (await TabletFiles.holding(27, using(FLAT, PAC))).tamper(
      xmlString('IpAssignment', 'DHCP'),
      `${xmlString('IpAssignment', 'STATIC')}${xmlString('LinkAddress', '192.0.2.7')}${xmlInt('LinkPrefixLength', 24)}<null name="GatewayAddress" /><string-array name="DNSServers" num="0" />`,
    );
    await files.provision(using(FLAT, { proxy: PROXY.proxy }));
    expect(ipNames(files.store)).toEqual([
      ...address,
      'ProxySettings',
      'ProxyHost',
      'ProxyPort',
      'ProxyExclusionList',
    ]);
    expect((await files.provision(using(FLAT, PROXY))).fields).toEqual(['proxyBypass']);
    await files.provision(using(FLAT, PAC));
    expect(ipNames(files.store)).toEqual([...address, 'ProxySettings', 'ProxyPac']);
  });

  it.each([
    [29, 'WPA_EAP'],
    [31, 'WPA3_EAP'],
  ])('writes WPA3-Enterprise on API %i with the suffix %s, and back', async (api, suffix) => {
    const files = await TabletFiles.holding(api, STAFF);
    await files.provision(WPA3_STAFF);
    expect(files.store).toContain(`&quot;${suffix}<`);
    expect(files.store).toMatch(/"RequirePMF" value="true"[^]*"AllowedProtocols" num="1">02</);
    await files.provision(STAFF);
    expect(files.store).not.toMatch(/RequirePMF|WPA3_EAP/);
  });

  it('reaches any wanted network from any other in one edit, on every version', async () => {
    const anyNetwork = fc
      .tuple(
        fc.constantFrom(...ONE_OF_EACH, WPA3_STAFF),
        fc.constantFrom({}, PROXY, PAC, { proxy: PROXY.proxy }, { proxy: 'none' }),
        fc.record(
          {
            caCert: fc.constantFrom(CA, NEXT_CA),
            mac: fc.constantFrom('device' as const, 'random' as const),
            metered: fc.boolean(),
            autoJoin: fc.constant(false),
          },
          { requiredKeys: [] },
        ),
      )
      .map(([network, proxy, { caCert, ...rest }]) =>
        using(
          { ...network, ssid: FLAT.ssid },
          { ...proxy, ...rest, ...(network.eap && { caCert }) },
        ),
      );
    const property = fc.asyncProperty(
      fc.integer({ min: 22, max: 37 }),
      anyNetwork,
      anyNetwork,
      async (api, old, next) => {
        fc.pre(!whyUnsupported(old, api) && !whyUnsupported(next, api));
        const files = await TabletFiles.holding(api, old);
        await files.provision(next);
        expect(files.networks).toMatchObject([
          { security: next.security, password: next.password },
        ]);
        const cas = Object.entries(files.side).filter(([path]) => path.endsWith('.pem'));
        expect(cas.map(([, file]) => file.toString())).toEqual(
          next.options.caCert ? [next.options.caCert] : [],
        );
      },
    );
    await fc.assert(property, SEEDED);
  });
});

describe.each([
  [25, '/data/misc/wifi'],
  [27, '/data/misc/wifi'],
  [28, '/data/vendor/wifi/wpa'],
])('a CA of our own on API %i', (api, folder) => {
  const wanted = using(STAFF, { caCert: CA });

  it('is the only one trusted, and is put back when missing or altered', async () => {
    const files = await TabletFiles.holding(api, wanted);
    const [path = ''] = Object.keys(files.side);
    expect(path).toMatch(new RegExp(`^${folder}/wifleet-ca-[0-9a-f]+\\.pem$`));
    expect(files.networks[0]?.trust).toMatchObject({ caFile: path, caFolder: '' });
    for (const [side, found] of [
      [{}, /missing/],
      [{ [path]: Buffer.from(NEXT_CA) }, /altered/],
    ] as const) {
      files.side = side;
      expect((await files.provision(wanted)).findings).toMatchObject([
        {
          kind: 'changed',
          wanted: expect.stringContaining('Campus CA'),
          found: expect.stringMatching(found),
        },
      ]);
      expect(files.side).toEqual({ [path]: Buffer.from(CA) });
    }
    if (api < 26) files.tamper('}', '\tca_path="/system/etc/security/cacerts"\n}');
    else
      files.tamper(
        '<int name="EapMethod"',
        `${xmlString('CaPath', '/system/etc/security/cacerts')}$&`,
      );
    expect((await files.provision(wanted)).fields).toEqual(['caCert']);
  });

  it('stays until no entry names it', async () => {
    const guests = eapProfile('Guests');
    const files = await TabletFiles.holding(api, wanted, using(guests, { caCert: CA }));
    expect((await files.provision(STAFF)).losses).toEqual([]);
    expect(Object.keys(files.side)).toHaveLength(1);
    await files.provision(guests);
    expect(files.side).toEqual({});
  });
});

describe('rendering options for people', () => {
  it('names the CA file, gives its content, and tells of the rest in comments', async () => {
    const wanted = using(WPA3_STAFF, {
      ...PROXY,
      proxyBypass: 'a,'.repeat(1500) + 'b',
      caCert: CA,
      metered: true,
    });
    const block = renderNetworkBlock(wanted);
    const [read] = parseConf(Buffer.from(block)).networks;
    expect(read).toMatchObject({ security: 'eap-wpa3', eap: STAFF.eap });
    expect(read?.unusable).toBeUndefined();
    expect(block.replaceAll('\t# ', '')).toContain(`as ${read?.caPath}:\n${CA}`);
    expect(block).toMatch(/# .* proxy proxy\.example\.edu:3128\n[^]*# .* metered yes\n/);
    const { store } = await TabletFiles.holding(25, { ...wanted, security: 'eap' });
    expect(store).not.toContain('#');
  });
});
