import { gzipSync } from 'node:zlib';
import { expect, test } from '@jest/globals';
import toBinaryPlist from 'bplist-creator';
import { readSource } from '../../src/formats/read-source.js';
import { Budget } from '../../src/spreadsheet/budget.js';
import { MAX_IMPORT_BYTES, MAX_NESTING, MAX_VALUES } from '../../src/spreadsheet/limits.js';
import { importing, workbook } from './importing.js';
import { WRITERS } from './profile-writers.js';

const TOO_LARGE = { code: 'TOO_LARGE' };
const ONE = [{ name: 'Gym', password: 'hunter-one', hidden: false }];

function budgetWith(valuesLeft: number) {
  return Object.assign(new Budget(), { values: MAX_VALUES - valuesLeft });
}

test.each([
  'windows',
  'onc',
  'mobileconfig',
  'binary mobileconfig',
  'signed mobileconfig',
  'keyfile',
  'json list',
  'eap-config',
  'conf',
])('%s draws on the budget that its import has left', (format) =>
  expect(readSource(Buffer.from(WRITERS[format](ONE)), {}, budgetWith(2))).rejects.toMatchObject(
    TOO_LARGE,
  ),
);

test('documents inside a document share its budget', async () => {
  const policy = JSON.stringify({ NetworkConfigurations: [], filler: Array(400).fill(0) });
  const profile = `<Data>${`<WLANProfile>${'<a/>'.repeat(400)}</WLANProfile>`.replaceAll('<', '&lt;')}</Data>`;
  for (const write of [
    (count) => JSON.stringify({ policies: Array(count).fill(policy) }),
    (count) => profile.repeat(count),
  ]) {
    await expect(readSource(Buffer.from(write(2)), {}, budgetWith(1000))).resolves.toBeDefined();
    await expect(readSource(Buffer.from(write(3)), {}, budgetWith(1000))).rejects.toMatchObject(
      TOO_LARGE,
    );
  }
});

test('an element with a flood of attributes is too large in any XML', async () => {
  const flood = Array.from({ length: 1001 }, (_, n) => ` a${n}=""`).join('');
  const files = ['WLANProfile', 'plist', 'EAPIdentityProviderList', 'WifiConfigStoreData'].map(
    (root) => `<${root}${flood}/>`,
  );
  for (const file of [...files, workbook(`<row${flood}/>`)]) {
    await expect(importing(file)).rejects.toMatchObject(TOO_LARGE);
  }
});

test('gzip unpacks no further than the limit', async () => {
  await expect(importing(gzipSync(Buffer.alloc(MAX_IMPORT_BYTES + 1, ' ')))).rejects.toMatchObject(
    TOO_LARGE,
  );
});

test('JSON and property lists may be nested exactly as deep as the limit', async () => {
  const nested = (depth: number, item: object) =>
    depth === 1 ? item : { in: nested(depth - 1, item) };
  const json = (depth: number) =>
    JSON.stringify(nested(depth, { ssid: 'Gym', password: 'hunter-one' }));
  const plist = (depth: number) =>
    toBinaryPlist(
      nested(depth, {
        PayloadType: 'com.apple.wifi.managed',
        SSID_STR: 'Gym',
        Password: 'hunter-one',
      }),
    );
  for (const write of [json, plist]) {
    expect((await importing(write(MAX_NESTING))).names).toEqual(['Gym']);
    await expect(importing(write(MAX_NESTING + 1))).rejects.toThrow('nested more than 64 deep');
  }
});
