import { describe, expect, it } from '@jest/globals';
import { eapProfile, profile } from './support-profiles.js';
import { TabletFiles, xmlFlag, xmlInt, xmlString } from './tablet-files.js';

const FLAT = profile('Flat 1');
const STAFF = eapProfile('Staff');
const CONFIG_END = '</WifiConfiguration>';
const EAP_END = '</WifiEnterpriseConfiguration>';
const KEYSTORE_CA = 'keystore://CACERT_campus';

async function withOwnCa(api: number) {
  const files = await TabletFiles.holding(api, STAFF);
  return api < 26
    ? files.tamper(/ca_path=.*/, `ca_cert="${KEYSTORE_CA}"`)
    : files.tamper(/<string name="CaPath".*/, xmlString('CaCert', KEYSTORE_CA));
}

describe('a network that loads and does not join', () => {
  it.each([
    [30, 'autoJoin', CONFIG_END, `${xmlFlag('AutoJoinEnabled', false)}$&`, ''],
    [27, 'bssid', CONFIG_END, `${xmlString('BSSID', '02:00:00:00:00:09')}$&`, 'one access point'],
    [23, 'autoJoin', '}', '\tautojoin=0\n}', ''],
    [23, 'bssid', '}', '\tbssid=02:00:00:00:00:09\n}', 'one access point'],
  ])('is drift on API %i for %s, which a put repairs', async (api, field, from, to, loss) => {
    const files = (await TabletFiles.holding(api, FLAT)).tamper(from, to);
    const { edit, losses } = await files.provision(FLAT);
    expect(edit.put).toEqual([{ network: FLAT, replaces: 0, cause: 'changed', fields: [field] }]);
    const lost = { ssid: 'Flat 1', settings: [expect.stringContaining(loss)] };
    expect(losses).toEqual(loss ? [lost] : []);
  });

  it('is drift when a control character of its SSID is spelt in hex', async () => {
    const network = profile('a\x01b');
    const files = await TabletFiles.holding(33, network);
    files.tamper(/&quot;a&#1;b&quot;/g, '610162');
    expect((await files.provision(network)).findings).toMatchObject([{ kind: 'not-loaded' }]);
    expect(files.store).toContain(xmlString('SSID', '&quot;a&#1;b&quot;'));
  });

  it('is drift from Android 14 when its hex SSID is in upper case', async () => {
    const network = profile(Uint8Array.of(0xe9, 0xab));
    const files = (await TabletFiles.holding(34, network)).tamper(/e9ab/g, 'E9AB');
    await files.provision(network);
    expect(files.store).toContain(xmlString('SSID', 'e9ab'));
  });
});

describe('namesakes', () => {
  const open = profile('Flat 1', { security: 'open', password: '' });
  const wpa3 = profile('Flat 1', { security: 'wpa3', password: 'an older one' });

  it.each([
    [30, FLAT, wpa3, 2],
    [31, FLAT, wpa3, 1],
    [31, wpa3, FLAT, 1],
    [34, open, { ...open, security: 'owe' as const }, 1],
    [34, STAFF, { ...STAFF, security: 'eap-wpa3' as const }, 1],
    [34, FLAT, open, 2],
  ])('are replaced only where Android merges them (%#)', async (api, ours, theirs, count) => {
    const files = await TabletFiles.holding(api, ours);
    files.store = files.document.edit({ put: [{ network: theirs }], remove: [] }).toString();
    await files.provision(ours);
    expect(files.networks).toHaveLength(count);
    expect(files.networks[0]).toMatchObject(ours);
  });

  it('gives way in the same family, and leaves the others', async () => {
    const files = await TabletFiles.holding(31, open);
    files.store = files.document.edit({ put: [{ network: wpa3 }], remove: [] }).toString();
    await files.provision(FLAT);
    expect(files.networks.map(({ security }) => security)).toEqual(['open', 'wpa2']);
  });

  it('are no drift once Android has merged them, whichever type is wanted', async () => {
    const sae = `<SecurityParams>${xmlInt('SecurityType', 4)}${xmlFlag('IsAddedByAutoUpgrade', false)}</SecurityParams>`;
    const files = (await TabletFiles.holding(34, FLAT)).tamper('</SecurityParamsList>', `${sae}$&`);
    expect(await files.drift(FLAT)).toEqual([]);
    expect(await files.drift({ ...FLAT, security: 'wpa3' })).toEqual([]);
    expect(await files.drift(wpa3)).toMatchObject([{ fields: ['password'] }]);
    files.tamper(xmlFlag('IsAddedByAutoUpgrade', false), xmlFlag('IsAddedByAutoUpgrade', true));
    expect(await files.drift({ ...FLAT, security: 'wpa3' })).toMatchObject([
      { fields: ['security'] },
    ]);
  });
});

describe('the verdict and the evidence', () => {
  const joinedThenRefused = async () =>
    (await TabletFiles.holding(27, FLAT))
      .tamper('SELECTION_ENABLED', 'SELECTION_PERMANENTLY_DISABLED')
      .tamper('SELECTION_ENABLE<', 'SELECTION_DISABLED_BY_WRONG_PASSWORD<')
      .tamper('</NetworkStatus>', `${xmlFlag('HasEverConnected', true)}$&`)
      .tamper(CONFIG_END, `${xmlFlag('ValidatedInternetAccess', true)}$&`);

  it("gives Android's reason, the dump's before the store's", async () => {
    const files = await joinedThenRefused();
    expect((await files.drift(FLAT))[0]?.found).toMatch(/password was refused/);
    const whyDisabled = () => 'NETWORK_SELECTION_DISABLED_DHCP_FAILURE';
    const loaded = { count: 1, has: () => true, isDisabled: () => true, whyDisabled };
    expect((await files.diff([FLAT], { loaded })).findings[0]?.found).toMatch(/no address/);
  });

  it.each([
    ['disabled', FLAT, true],
    ['changed', { ...FLAT, hidden: true }, true],
    ['changed', { ...FLAT, password: 'a newer one' }, false],
    ['changed', { ...STAFF, ssid: FLAT.ssid }, false],
  ])(
    'lifts the verdict, and keeps evidence only for the same credentials (%#)',
    async (cause, wanted, keeps) => {
      const files = await joinedThenRefused();
      expect((await files.provision(wanted)).edit.put).toMatchObject([{ cause }]);
      expect(files.store).toContain(xmlFlag('HasEverConnected', keeps));
      expect(files.store).toContain(xmlFlag('ValidatedInternetAccess', keeps));
      expect(files.store).not.toContain('NumAssociation');
    },
  );
});

describe.each([25, 27, 34])("the tablet's own settings on API %i", (api) => {
  it('keeps its CA while the domain is the same', async () => {
    const files = await withOwnCa(api);
    expect(await files.drift(STAFF)).toEqual([]);
    const { losses } = await files.provision({ ...STAFF, password: 'a newer one' });
    expect(losses).toEqual([]);
    expect(files.networks[0]?.trust).toMatchObject({ caFile: KEYSTORE_CA, caFolder: '' });
  });

  it('keeps the CA of an entry that is written afresh', async () => {
    const files = (await withOwnCa(api)).tamper(/.*phase2.*\n/i, '');
    expect((await files.provision(STAFF)).fields).toEqual(['security']);
    expect(files.networks[0]?.caPath).toBe(KEYSTORE_CA);
  });

  it('says so when another domain drops the CA', async () => {
    const files = await withOwnCa(api);
    const { losses } = await files.provision(eapProfile('Staff', { domain: 'example.org' }));
    expect(losses).toEqual([{ ssid: 'Staff', settings: ['its CA certificate'] }]);
    expect(files.store).not.toContain(KEYSTORE_CA);
  });

  it('never takes an entry with no CA for ours', async () => {
    const files = (await TabletFiles.holding(api, STAFF)).tamper(/.*cacerts.*\n/, '');
    expect((await files.provision(STAFF)).findings).toMatchObject([{ found: 'no CA' }]);
  });

  it.each([
    ['altsubject_match', 'AltSubjectMatch', /server's name/],
    ['subject_match', 'SubjectMatch', /server's name/],
    ['client_cert', 'ClientCert', /client certificate/],
    ['ocsp', 'Ocsp', /ocsp|status/],
  ])('names %s exactly when the edit drops it', async (field, tag, words) => {
    for (const wanted of [{ ...STAFF, hidden: true }, profile('Staff')]) {
      const files = await TabletFiles.holding(api, STAFF);
      if (api < 26) files.tamper('}', `\t${field}="marked"\n}`);
      else files.tamper(EAP_END, `${xmlString(tag, 'marked')}$&`);
      const { losses } = await files.provision(wanted);
      const expected = files.store.includes('marked') ? [] : [expect.stringMatching(words)];
      expect(losses.flatMap(({ settings }) => settings)).toEqual(expected);
    }
  });

  it('names the other WEP keys', async () => {
    const wep = profile('Printer', { security: 'wep', password: 'abcde' });
    const files = await TabletFiles.holding(api, wep);
    files.tamper(
      api < 26 ? '}' : 'value=""',
      api < 26 ? '\twep_key2="fghij"\n}' : 'value="6162636465"',
    );
    expect((await files.diff([wep])).losses).toEqual([]);
    const { losses } = await files.provision({ ...wep, password: 'vwxyz' });
    expect(losses).toEqual([{ ssid: 'Printer', settings: ['its other WEP keys'] }]);
  });
});

describe('the form of a ConfigKey', () => {
  const keys = (store: string) => [...store.matchAll(/&quot;(-?[A-Z_]+)</g)].map(([, key]) => key);

  it("follows the store's entries, or the edit where there are none", async () => {
    const files = new TabletFiles(28);
    expect(files.document.keyForm).toBeNull();
    const edit = { put: [{ network: FLAT }], remove: [], keyForm: 'dashed' as const };
    files.store = files.document.edit(edit).toString();
    expect(await files.drift(FLAT)).toEqual([]);
    await files.provision(profile('Flat 1', { security: 'open', password: '' }), STAFF);
    expect(keys(files.store)).toEqual(['-NONE', '-WPA_EAP']);
    expect(files.document).toMatchObject({ keyForm: 'dashed', fatalDefect: undefined });
  });

  it.each([
    [30, '-WPA_PSK', true],
    [30, 'NONE', true],
    [31, 'NONE', false],
  ])('on API %i, the odd key %s loses the whole store: %s', async (api, suffix, isFatal) => {
    const files = await TabletFiles.holding(api, FLAT, STAFF, eapProfile('Guests'));
    files.tamper('WPA_PSK', suffix);
    expect(files.document.fatalDefect?.includes('"Flat 1"') ?? false).toBe(isFatal);
    expect((await files.provision(FLAT)).edit.put).toMatchObject([{ cause: 'not-loaded' }]);
    expect(files.document).toMatchObject({ keyForm: 'plain', fatalDefect: undefined });
  });
});
