import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from '@jest/globals';
import { networksToCsv } from '../../src/networks/export-csv.js';
import { inventoryCsv } from '../../src/tablets/inventory/inventory-csv.js';
import { ssidLabel } from '../../src/wifi/ssid.js';
import { importing, network } from '../formats/importing.js';
import { Fleet } from '../support/fleet.js';
import { newSite } from '../support/site.js';

/** Separator, quote, character set, first row, column formats, language, quoted is text, detect dates. */
const OPEN_AS = {
  utf8: '44,34,76,1,,1033,false,true',
  german: '44,34,76,1,,1031,false,true',
  western: '44,34,1,1,,1033,false,true',
};
const SAVE_AS = {
  xlsx: 'xlsx',
  commas: 'csv:Text - txt - csv (StarCalc):44,34,76',
  semicolons: 'csv:Text - txt - csv (StarCalc):59,34,76',
};

const PASSWORDS = [
  ...[
    '00123456',
    '12345678901234567890',
    '1.2345E+11',
    '12345e678',
    '12/03/2026',
    '2026-03-12',
    '12:30:45',
    '1,234,567.80',
    '1.234.567',
    '12345678%',
    '$12345.60',
    '(12345678)',
    'March 2026',
  ],
  ...[
    '=SUM(1;2)+3',
    '+49301234567',
    '-minus-first',
    '@home-again',
    "'apostrophe",
    ' spaces around ',
    'a "b", c; d',
    'Schlüssel-网络',
  ],
];
const NAMES = ['007', 'TRUE', '1-2', '3/4', '1E5', 'Café', '#1', '=A1', 'Sep 5', '12 pm'];
const NETWORKS = [
  ...PASSWORDS.map((password, index) => network(`Flat ${index}`, { password })),
  ...NAMES.map((name) =>
    network(name, { groups: ['01', 'north'], note: 'Line one\nline two, 1/2', priority: 1000 }),
  ),
];

/** Opens the files in LibreOffice Calc, and gives each as it is saved. */
async function resave(files: Buffer[], openAs: string, saveAs: string) {
  const site = await newSite();
  const paths = files.map((content, index) => site.file(`${index}.csv`, content));
  const folder = dirname(paths[0]);
  await promisify(execFile)('soffice', [
    `-env:UserInstallation=${pathToFileURL(join(folder, 'profile')).href}`,
    '--headless',
    `--infilter=CSV:${openAs}`,
    ...['--convert-to', saveAs, '--outdir', join(folder, 'saved'), ...paths],
  ]);
  return files.map((_, index) =>
    readFileSync(join(folder, 'saved', `${index}.${saveAs.split(':')[0]}`)),
  );
}

test.each([
  ['utf8', 'xlsx'],
  ['utf8', 'commas'],
  ['german', 'semicolons'],
] as const)(
  'exports opened as %s and saved as %s import as the same lists',
  async (openAs, saveAs) => {
    const { deviceImports, devices } = (await Fleet.create({ networks: [] })).services;
    const sheet = `serial,name,groups\n'00123,'007,'01\n'12E34,'=1+1,"north, south"\n'123456789012345678,Café,\n`;
    await deviceImports.importFile(Buffer.from(sheet), {}, 'test');
    const exports = [await networksToCsv(NETWORKS), inventoryCsv(await devices.list())];

    const [networks, tablets] = await resave(exports, OPEN_AS[openAs], SAVE_AS[saveAs]);

    const { errors, after } = await importing(networks);
    expect(errors).toBe('');
    expect(after).toEqual(NETWORKS);
    expect(await deviceImports.importFile(tablets, {}, 'test')).toMatchObject({
      unchanged: 3,
      changes: [],
    });
  },
);

test('what Calc damages in an export, or in a plain sheet, is named', async () => {
  // With no byte-order mark, Calc believes the wrong character set.
  const unmarked = (await networksToCsv(NETWORKS)).subarray(3);
  const plain = Buffer.from(
    `ssid,password\n${PASSWORDS.slice(0, 13)
      .map((password, index) => `Flat ${index},"${password}"\n`)
      .join('')}`,
  );
  for (const file of await resave([unmarked, plain], OPEN_AS.western, SAVE_AS.xlsx)) {
    const { put, report } = await importing(file, { stored: NETWORKS });
    const named = [...report.errors, ...report.warnings].map(({ row }) => row);
    expect(report.errors.length).toBeGreaterThan(0);
    // Row 2 holds the first network.
    const rowOf = (name: string) => NETWORKS.findIndex(({ ssid }) => ssidLabel(ssid) === name) + 2;
    expect(
      put.map(({ ssid }) => ssidLabel(ssid)).filter((name) => !named.includes(rowOf(name))),
    ).toEqual([]);
  }
});
