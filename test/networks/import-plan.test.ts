import { describe, expect, test } from '@jest/globals';
import { planImport } from '../../src/networks/import/plan.js';
import { sourceFromStore } from '../../src/formats/store-source.js';
import { derivePsk } from '../../src/wifi/psk.js';
import type { StoredNetwork } from '../../src/wifi/store-document.js';
import { importing, network } from '../formats/importing.js';

const HEADER = 'ssid,password\n';

test('says what is added, changed, unchanged and removed', async () => {
  const stored = ['Same', 'Changed', 'Gone'].map((name) => network(name));
  const file = `${HEADER}Same,stored-secret\nChanged,hunter-one\nNew,hunter-two`;
  const { report, put } = await importing(file, { stored, replace: true, dryRun: true });
  expect(report).toMatchObject({ dryRun: true, added: 1, changed: 1, unchanged: 1, removed: 1 });
  expect(report.changes).toEqual([
    { kind: 'changed', ssid: 'Changed', fields: ['password'] },
    { kind: 'added', ssid: 'New' },
    { kind: 'removed', ssid: 'Gone' },
  ]);
  expect(put).toHaveLength(2);
});

describe('over a stored network', () => {
  const stored = [
    network('A', { security: 'wpa3', hidden: true, priority: 3, groups: ['g'], note: 'n' }),
  ];

  test('a column that the file lacks leaves its value', async () => {
    const { after } = await importing('ssid,note\nA,new', { stored });
    expect(after).toEqual([{ ...stored[0], note: 'new' }]);
  });

  test('an empty cell clears its value, but keeps the security', async () => {
    const file = 'ssid,security,hidden,priority,groups,note\nA,,,,,';
    expect((await importing(file, { stored })).after).toEqual([network('A', { security: 'wpa3' })]);
  });

  test('an empty password is an error', async () => {
    expect((await importing(`${HEADER}A,`, { stored })).errors).toMatch(/"A" has no password/);
  });

  test('a group is added to those that it has', async () => {
    const { after } = await importing('ssid\nA', { stored, group: ' East ' });
    expect(after).toMatchObject([{ groups: ['east', 'g'] }]);
  });
});

test('refuses a group that cannot be kept', async () => {
  await expect(importing('ssid\nA', { group: 'a,b' })).rejects.toMatchObject({
    code: 'INVALID_INPUT',
  });
});

test('skipping invalid rows takes no side in a conflict', async () => {
  const file = `${HEADER}A,hunter-one\nB,hunter-one\nA,hunter-two\nC,short`;
  const { names, report } = await importing(file, { skipInvalid: true });
  expect(names).toEqual(['B']);
  expect(report.skipped).toBe(3);
});

describe('replace', () => {
  const options = { stored: [network('A'), network('B')], replace: true, skipInvalid: true };

  test('stays within the group', async () => {
    const stored = [['g'], ['g', 'h'], ['h'], []].map((groups, i) => network(`N${i}`, { groups }));
    const { after, names } = await importing(`${HEADER}A,hunter-one`, {
      stored,
      replace: true,
      group: 'G',
    });
    expect(names).toEqual(['N1', 'N2', 'N3', 'A']);
    expect(after.map(({ groups }) => groups)).toEqual([['h'], ['h'], [], ['g']]);
  });

  test.each(['A,short', 'A,2.9065E+13'])('keeps the network of the invalid row %s', async (row) => {
    expect((await importing(`${HEADER}${row}\nC,hunter-one`, options)).names).toEqual(['A', 'C']);
  });

  test.each([',hunter-one', '1,A,hunter-one', 'x'.repeat(33)])(
    'removes nothing beside the nameless row %s',
    async (row) => {
      const { remove, warnings } = await importing(`${HEADER}${row}\nC,hunter-one`, options);
      expect(remove).toEqual([]);
      expect(warnings).toMatch(/Nothing is removed.*row 2/);
    },
  );

  test.each(['', 'A,short'])('refuses a file with no valid row', async (row) => {
    await expect(importing(HEADER + row, options)).rejects.toMatchObject({ code: 'IMPORT_EMPTY' });
  });
});

describe("a tablet's store", () => {
  const entry = (name: string, fields: Partial<StoredNetwork> = {}): StoredNetwork => ({
    ...network(name),
    disabled: false,
    ...fields,
  });

  test('names what the catalogue cannot hold, and takes the rest', async () => {
    const eap = {
      method: 'peap',
      identity: 'me',
      anonymousIdentity: '',
      phase2: 'gtc',
      domain: '',
    } as const;
    const entries = [
      entry('Tls', { security: 'other', description: 'EAP-TLS' }),
      entry('Broken', { defect: 'no key', unusable: true }),
      entry('Sealed', { password: null }),
      entry('Trusting', { security: 'eap', eap }),
      entry('Short', { password: 'short' }),
      entry('Good', { security: 'eap', eap: { ...eap, domain: 'example.edu' } }),
      entry('Good'),
    ];
    const { put, report } = await planImport(await sourceFromStore(entries, 'xml'), new Map());
    expect(put).toMatchObject([{ eap: { phase2: 'gtc', domain: 'example.edu' } }]);
    expect(report).toMatchObject({ skipped: 6, errors: [] });
    expect(report.warnings.map(({ message }) => message)).toEqual(
      [
        /"Tls".*EAP-TLS/,
        /"Broken".*no key/,
        /"Sealed".*encrypted/,
        /"Trusting".*domain/,
        /"Short".*needs 8/,
        /"Good".*entry 6/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  test("a derived key and Android's priority change nothing", async () => {
    const stored = network('A', { priority: 2 });
    const password = await derivePsk(stored.ssid, stored.password);
    const source = await sourceFromStore([entry('A', { password, priority: 41 })], 'conf');
    const { report } = await planImport(source, new Map([[stored.ssid, stored]]));
    expect(report).toMatchObject({ unchanged: 1, changed: 0 });
  });
});
