import { expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { networksToCsv, sizeWarning } from '../../src/networks/export-csv.js';
import { reportToCsv } from '../../src/spreadsheet/report-csv.js';
import { EAP_METHODS, isEap, PHASE2_METHODS, SECURITY_TYPES } from '../../src/wifi/network.js';
import { OPTIONS } from '../../src/wifi/options.js';
import { applyPatch } from '../../src/wifi/rules.js';
import { toSsid } from '../../src/wifi/ssid.js';
import { makeCa } from '../support/make-ca.js';
import { importing, network } from '../formats/importing.js';

const AWKWARD = [
  ...'=+-@\'" #,;|\\\u00a0\ufeff\ufffd',
  ...['2.9065E+13', '00123456', '="00123456"', '#NAME?', 'Ã©', '1-Jan', 'TRUE', '        '],
  ...['ssid', 'password', 'WPA2-PSK', 'none', 'sep=;', 'network={', '<WifiConfigStoreData>'],
];
const piece = fc.oneof(fc.constantFrom(...AWKWARD), fc.string({ unit: 'grapheme', maxLength: 3 }));
const text = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join(''));
const ssids = fc.oneof(text, text, fc.uint8Array({ minLength: 1, maxLength: 32 })).map(toSsid);
const common = {
  hidden: fc.boolean(),
  priority: fc.nat(999_999),
  groups: fc.array(piece, { maxLength: 2 }),
  note: fc
    .array(fc.oneof(text, fc.constantFrom('\n', '\r\n', '\t', ','.repeat(14))))
    .map((parts) => parts.join('')),
};
const patches = fc.constantFrom(...SECURITY_TYPES).chain((security) =>
  fc.record({
    ...common,
    security: fc.constant(security),
    password: /open|owe/.test(security) ? fc.constant('') : text,
    ...(isEap(security) && {
      eapMethod: fc.constantFrom(...EAP_METHODS),
      identity: text,
      anonymousIdentity: text,
      phase2: fc.constantFrom(...PHASE2_METHODS),
      domain: fc.constantFrom('example.edu', 'a.example.edu;b.example.edu', '-1.5'),
    }),
  }),
);
const cas = [makeCa('Root').pem, makeCa('Root').pem + makeCa('Issuing').pem];
const withOptions = fc.tuple(
  patches,
  fc.record(
    {
      caCert: fc.constantFrom(...cas),
      proxy: fc.constantFrom('none', '10.1:30', 'proxy.example.edu:80', 'http://a/b.pac?c=1,2;"'),
      proxyBypass: fc.constantFrom('localhost', '10.1,2', '*.example.edu,10.*', 'true'),
      mac: fc.constantFrom('device', 'random'),
      metered: fc.boolean(),
      autoJoin: fc.boolean(),
    },
    { requiredKeys: [] },
  ),
);
const networks = fc
  .tuple(ssids, patches)
  .map(([ssid, patch]) => applyPatch(ssid, undefined, patch))
  .filter(({ problems }) => problems.length === 0)
  .map((result) => result.network);

test('an export imports back exactly, over an empty catalogue or a changed one', async () => {
  const pairs = fc.uniqueArray(fc.tuple(networks, networks), {
    selector: ([{ ssid }]) => ssid,
    maxLength: 5,
  });
  await fc.assert(
    fc.asyncProperty(pairs, async (list) => {
      const exported = list.map(([original]) => original);
      const changed = list.map(([{ ssid }, other]) => ({ ...other, ssid }));
      const file = await networksToCsv(exported);
      for (const stored of [[], changed]) {
        const { errors, after } = await importing(file, { stored });
        expect({ errors, after }).toEqual({ errors: '', after: exported });
      }
      const cells = parse(file, { bom: true }).flat();
      expect(cells.filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual([]);
    }),
    { seed: 4, numRuns: 100 },
  );
});

test('so do options, whose columns are there only when they are used', async () => {
  // An option that does not fit is left out of the network, with a problem.
  const optioned = fc
    .tuple(ssids, withOptions)
    .map(([ssid, [patch, options]]) => applyPatch(ssid, undefined, { ...patch, ...options }))
    .filter(({ problems }) => problems.every(({ field }) => /caCert|proxyBypass/.test(field)))
    .map((result) => result.network);
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(
      fc.uniqueArray(optioned, { selector: ({ ssid }) => ssid, maxLength: 4 }),
      async (exported) => {
        const file = await networksToCsv(exported);
        const { errors, after } = await importing(file);
        expect({ errors, after }).toEqual({ errors: '', after: exported });
        const rows = parse(file, { bom: true });
        const used = OPTIONS.filter(({ name }) => exported.some((n) => name in (n.options ?? {})));
        expect(OPTIONS.filter(({ column }) => rows[0].includes(column))).toEqual(used);
        expect(rows.flat().filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual([]);
        for (const option of used) seen.add(option);
      },
    ),
    { seed: 5, numRuns: 60 },
  );
  expect(seen.size).toBe(OPTIONS.length);
});

test('plain networks need only the own columns, after a byte-order mark', async () => {
  expect(String(await networksToCsv([network('Apt 12', { groups: ['a', 'b'] })]))).toBe(
    '\ufeffssid,password,security,hidden,priority,groups,note,eap_method,identity,anonymous_identity,phase2,domain\r\n' +
      'Apt 12,stored-secret,wpa2,no,0,"a, b",,,,,,\r\n',
  );
});

test.each([
  '=1+2+3+4',
  '00123456',
  '12e45678',
  '2024-01-02',
  '1 March 2024',
  '10:30 PM',
  '$1,000.00',
])('a spreadsheet is kept from running or retyping %s', async (password) => {
  const rows = parse(await networksToCsv([network('A', { password })]), {
    bom: true,
    columns: true,
  });
  expect(rows).toMatchObject([{ ssid: 'A', password: `'${password}`, escaped: 'password' }]);
});

test('cells that are retyped in an export, and rows added to it, are read as they stand', async () => {
  const file = String(await networksToCsv([network('A', { password: '00123456' })]));
  const { after } = await importing(`${file.replace("'00123456", 'retyped-one')}B,'00123456\r\n`);
  expect(after).toMatchObject([{ password: 'retyped-one' }, { password: "'00123456" }]);
});

test('a report runs no formula', () => {
  const csv = reportToCsv(
    ['serial', 'ssid'],
    [
      ['@A1', ' =1+1'],
      ['T1', 'a;=1+1'],
    ],
  );
  expect(csv.toString()).toBe(`\ufeffserial,ssid\r\n'@A1,' =1+1\r\nT1,"a;=1+1"\r\n`);
});

test('an export says when it is past a limit of the import', () => {
  expect(sizeWarning(20 * 2 ** 20, 50_000)).toBeUndefined();
  expect(sizeWarning(20 * 2 ** 20 + 1, 1)?.message).toContain('20 MB');
  expect(sizeWarning(1, 50_001)?.message).toContain('50,000 rows');
});
