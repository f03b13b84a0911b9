import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { HISTORY_PATH, IP_CONFIG_PATH } from '../../src/wifi/side-files.js';
import { parseIpConfig } from '../../src/wifi/side/ip-config.js';
import { javaBytes, javaHash, JavaReader } from '../../src/wifi/side/java-data.js';
import { parseNetworkHistory } from '../../src/wifi/side/network-history.js';
import { anyText, damaged, failureOf, profile, SEEDED } from './support-profiles.js';
import { TabletFiles } from './tablet-files.js';

const FLAT = profile('Flat 😀');
const KEY = '"Flat 😀"WPA_PSK';
const PROXY = { proxy: 'proxy.example.edu:3128', proxyBypass: 'localhost' };

type Values = (string | number)[];
const DHCP = ['ipAssignment', 'DHCP'];
const STATIC = [
  'ipAssignment',
  'STATIC',
  'linkAddress',
  '192.0.2.7',
  24,
  'gateway',
  0,
  1,
  '192.0.2.1',
  'dns',
  '192.0.2.53',
];
const PROXIES: [object, Values][] = [
  [{ proxy: 'none' }, ['proxySettings', 'NONE']],
  [{ proxy: 'http://é/p.pac' }, ['proxySettings', 'PAC', 'proxyPac', 'http://é/p.pac']],
  [
    PROXY,
    [
      'proxySettings',
      'STATIC',
      'proxyHost',
      'proxy.example.edu',
      'proxyPort',
      3128,
      'exclusionList',
      'localhost',
    ],
  ],
];
const [NO_PROXY = [], , STATIC_PROXY = []] = PROXIES.map(([, values]) => values);

const ipRecord = (key: string, ...parts: Values[]) => [...parts.flat(), 'id', javaHash(key), 'eos'];
const ipFile = (...records: Values[]) => javaBytes(2, ...records.flat());

function historyRecord(key: string, values: Record<string, string | number | boolean>) {
  const lines = Object.entries({ CONFIG: key, PRIORITY: 3, ...values });
  return javaBytes(
    ...lines.map(([name, value]) => `${name}:  ${value}\n`),
    '/BSSID\n',
    '\n',
    '\n',
    '\n',
  );
}

const android7 = (status: number, reason: number, hasJoined: boolean, bssid = 'null') => ({
  CONFIG_BSSID: bssid,
  NETWORK_SELECTION_STATUS: status,
  NETWORK_SELECTION_DISABLE_REASON: reason,
  HAS_EVER_CONNECTED: hasJoined,
});

describe("Java's strings", () => {
  it('spells NUL, accents and emoji as writeUTF does, and hashes as String.hashCode', () => {
    expect(javaBytes('a\0é😀', -2).toString('hex')).toBe('000b61c080c3a9eda0bdedb880fffffffe');
    expect(javaHash('"wpa2"WPA_PSK')).toBe(0x3ca4a3bb);
    expect(failureOf(() => javaBytes('é'.repeat(32_768)))?.code).toBe('TOO_LARGE');
    const malformed = new JavaReader(Buffer.from('0002c341', 'hex'), 'a file');
    expect(failureOf(() => malformed.string())?.code).toBe('STORE_UNPARSEABLE');
  });

  it('reads back any run of UTF-16 units', () => {
    const units = fc.array(fc.oneof(fc.nat(0x900), fc.nat(0xffff)));
    const property = fc.property(units, fc.integer(), (codes, number) => {
      const text = String.fromCharCode(...codes);
      const reader = new JavaReader(javaBytes(text, number), 'a file');
      expect([reader.string(), reader.int(), reader.atEnd]).toEqual([text, number, true]);
    });
    fc.assert(property, SEEDED);
  });
});

describe('ipconfig.txt', () => {
  it("sets one network's proxy, and changes no other byte", () => {
    const anyRecords = fc.uniqueArray(
      fc.tuple(
        anyText,
        fc.constantFrom<Values>(DHCP, STATIC, [...DHCP, 'vendorTag', 'text']),
        fc.constantFrom(...PROXIES),
      ),
      { selector: ([key]) => javaHash(key), minLength: 1 },
    );
    const property = fc.property(
      anyRecords,
      fc.nat(),
      fc.constantFrom(...PROXIES),
      (records, pick, [options, values]) => {
        const [chosen = ''] = records[pick % records.length] ?? [];
        const fileWith = (changed?: Values) =>
          ipFile(
            ...records.map(([key, address, [, proxy]]) =>
              ipRecord(key, address, (key === chosen && changed) || proxy),
            ),
          );
        const edited = parseIpConfig(fileWith()).edit([{ key: chosen, options }]);
        expect(edited.toString('hex')).toBe(fileWith(values).toString('hex'));
        expect({ proxy: 'none', ...parseIpConfig(edited).settingsOf(chosen)?.options }).toEqual(
          options,
        );
      },
    );
    fc.assert(property, SEEDED);
  });

  it('is made only for a proxy', async () => {
    const files = await TabletFiles.holding(25, { ...FLAT, options: { proxy: 'none' } });
    expect(files.side).toEqual({});
    await files.provision({ ...FLAT, options: PROXY });
    expect(files.side).toEqual({ [IP_CONFIG_PATH]: ipFile(ipRecord(KEY, DHCP, STATIC_PROXY)) });
  });

  it('takes the static address and the proxy along when the security changes', async () => {
    const openKey = '"Flat 😀"NONE';
    const files = await TabletFiles.holding(25, FLAT);
    files.side = {
      [IP_CONFIG_PATH]: ipFile(
        ipRecord(KEY, STATIC, STATIC_PROXY),
        ipRecord(openKey, DHCP, NO_PROXY),
      ),
    };
    await files.provision({ ...FLAT, security: 'open', password: '' });
    expect(files.side[IP_CONFIG_PATH]).toEqual(ipFile(ipRecord(openKey, STATIC, STATIC_PROXY)));
    expect(files.networks).toMatchObject([{ staticIp: true, options: PROXY }]);
  });
});

describe('networkHistory.txt', () => {
  it("clears one network's verdict, and changes no other byte", () => {
    const anyRecords = fc.uniqueArray(fc.tuple(anyText, fc.nat(2), fc.nat(11), fc.boolean()), {
      selector: ([key]) => key,
      minLength: 1,
    });
    const property = fc.property(
      anyRecords,
      fc.nat(),
      fc.boolean(),
      (records, pick, clearsEvidence) => {
        const [chosen = ''] = records[pick % records.length] ?? [];
        const fileWith = (isCleared: boolean) =>
          Buffer.concat([
            ...records.map(([key, status, reason, hasJoined]) =>
              historyRecord(
                key,
                isCleared && key === chosen
                  ? android7(0, 0, hasJoined && !clearsEvidence)
                  : android7(status, reason, hasJoined),
              ),
            ),
            javaBytes('DELETED_EPHEMERAL', '"CONFIG:  a"', '\n'),
          ]);
        const edited = parseNetworkHistory(fileWith(false)).edit([{ key: chosen, clearsEvidence }]);
        expect(edited.toString('hex')).toBe(fileWith(true).toString('hex'));
      },
    );
    fc.assert(property, SEEDED);
  });

  it.each([
    [25, android7(2, 7, false), /sign-in details/],
    [25, android7(1, 3, false), undefined],
    [25, android7(2, 9, false), undefined],
    [23, { AUTO_JOIN_STATUS: 128, SUP_DIS_REASON: 3 }, /signing in failed/],
    [23, { AUTO_JOIN_STATUS: 128, SUP_DIS_REASON: 2 }, /no address/],
    [22, { AUTO_JOIN_STATUS: 160, SUP_DIS_REASON: 0 }, /sign-in details/],
    [23, { AUTO_JOIN_STATUS: 161, SUP_DIS_REASON: 5 }, undefined],
  ])('on API %i, reads and lifts the verdict %j', async (api, values, words) => {
    const files = await TabletFiles.holding(api, FLAT);
    files.side = { [HISTORY_PATH]: historyRecord(KEY, values) };
    const { findings } = await files.provision(FLAT);
    expect(findings).toMatchObject(
      words ? [{ kind: 'disabled', found: expect.stringMatching(words) }] : [],
    );
  });

  it('keeps evidence for the same password, and not for a new one or a new block', async () => {
    const side = { [HISTORY_PATH]: historyRecord(KEY, android7(2, 3, true)) };
    const files = Object.assign(await TabletFiles.holding(25, FLAT), { side });
    await files.provision(FLAT);
    expect(files.networks[0]?.everConnected).toBe(true);
    await files.provision({ ...FLAT, password: 'a newer one' });
    expect(files.networks[0]?.everConnected).toBeUndefined();
    const fresh = Object.assign(new TabletFiles(25), { side });
    await fresh.provision(FLAT);
    expect(fresh.side).toEqual(files.side);
  });

  it("tells a pin from Android 7's own choice of access point", async () => {
    const files = (await TabletFiles.holding(25, FLAT)).tamper('}', '\tbssid=02:00:00:00:00:09\n}');
    files.side = { [HISTORY_PATH]: historyRecord(KEY, android7(0, 0, true)) };
    expect(await files.drift(FLAT)).toEqual([]);
    files.side = { [HISTORY_PATH]: historyRecord(KEY, android7(0, 0, true, '02:00:00:00:00:01')) };
    expect((await files.provision(FLAT)).fields).toEqual(['bssid']);
  });
});

describe('a damaged file', () => {
  const ipConfig = ipFile(ipRecord('a', STATIC, STATIC_PROXY), ipRecord(KEY, DHCP, NO_PROXY));
  const history = historyRecord(KEY, android7(2, 3, true));

  it.each([
    ['ipconfig.txt', parseIpConfig, ipConfig],
    ['networkHistory.txt', parseNetworkHistory, history],
  ])('%s gives a coded error, or is kept byte for byte', (name, parse, good) => {
    expect(failureOf(() => parse(good.subarray(0, -1)))?.message).toContain(`${name} is damaged`);
    const files = fc.oneof(
      fc.uint8Array().map((bytes) => Buffer.from(bytes)),
      damaged(good),
    );
    const property = fc.property(files, (bytes) => {
      const failure = failureOf(() => parse(bytes));
      if (failure) expect(failure.code).toBe('STORE_UNPARSEABLE');
      else expect(parse(bytes).edit([]).toString('hex')).toBe(bytes.toString('hex'));
    });
    fc.assert(property, SEEDED);
  });

  it('stops only a write that needs it', async () => {
    const side = {
      [IP_CONFIG_PATH]: ipConfig.subarray(0, -1),
      [HISTORY_PATH]: history.subarray(0, -1),
    };
    const files = Object.assign(new TabletFiles(25), { side });
    await files.provision(FLAT);
    expect(files.side).toEqual(side);
    await expect(files.provision({ ...FLAT, options: { proxy: 'none' } })).rejects.toThrow(
      'ipconfig.txt is damaged',
    );
  });
});
