import { expect, test } from '@jest/globals';
import { MAX_IMPORT_BYTES } from '../../src/spreadsheet/limits.js';
import { importing, textCell, workbook } from './importing.js';

const row = (cells: string, attributes = '') => `<row ${attributes}>${textCell('A')}${cells}</row>`;
const number = (value: string) => `<c s="1"><v>${value}</v></c>`;

test.each([
  ['General', '12345678', '12345678'],
  ['General', '1.2345678E7', '12345678'],
  ['00000000', '123', '00000123'],
  ['0000\\-0000', '120034', '0012-0034'],
  ['0', '123456789012345', '123456789012345'],
])('reads a password in the format %s as displayed', async (format, value, password) => {
  const { put } = await importing(workbook(row(number(value)), { format }));
  expect(put).toMatchObject([{ password }]);
});

test.each([
  ['General', number('29065000000000'), /long number/],
  ['0', number('1234567890123450'), /long number/],
  ['General', number('1234.5678'), /rounded or formatted/],
  ['#,##0', number('12345678'), /rounded or formatted/],
  ['dd/mm/yyyy', number('45000'), /a date/],
  ['General', '<c t="b"><v>1</v></c>', /true or false/],
  ['General', '<c t="e"><v>#NAME?</v></c>', /formula with an error/],
  ['General', '<c><f>B1</f><v/></c>', /no saved result/],
])('refuses a password in the format %s: %s', async (format, cell, message) => {
  expect((await importing(workbook(row(cell), { format }))).errors).toMatch(message);
});

test('reads rich text whole, without its phonetic guide, and dates in notes', async () => {
  const strings = '<si><r><t>hunter</t></r><r><t>_x005F_x0041_</t></r><rPh><t>no</t></rPh></si>';
  const cells = `<c t="s"><v>0</v></c>${number('45000')}`;
  const { put } = await importing(workbook(row(cells), { strings, format: 'd-mmm' }));
  expect(put).toMatchObject([{ password: 'hunter_x0041_', note: '2023-03-15' }]);
});

test('numbers a far-off row as the sheet does, and passes over far-off empty cells', async () => {
  const file = workbook(row(`${textCell('short')}<c r="XFD1048576" s="1"/>`, 'r="1048576"'));
  expect((await importing(file)).errors).toMatch(/^Row 1048576, password/);
});

test('mentions hidden rows and merged cells', async () => {
  const after = '<mergeCells><mergeCell ref="A1:B1"/><mergeCell ref="C2:C3"/></mergeCells>';
  const file = workbook(row(textCell('hunter-one'), 'hidden="1"'), { after });
  expect((await importing(file)).warnings).toMatch(/others: row 2\.\n.*top row only: C2:C3\./);
});

test.each([
  ['a value in a far-off column', () => workbook(row('<c r="XFD2"><v>1</v></c>'))],
  ['a sheet that unpacks past the limit', () => workbook(' '.repeat(MAX_IMPORT_BYTES))],
  [
    'one long string in many cells',
    () =>
      workbook(row('<c t="s"><v>0</v></c>').repeat(1000), {
        strings: `<si><t>${'a'.repeat(30_000)}</t></si>`,
      }),
  ],
])('refuses %s', async (_, file) => {
  await expect(importing(file())).rejects.toMatchObject({ code: 'TOO_LARGE' });
});

test("does not pass on the XML parser's words about a cell", async () => {
  await expect(importing(workbook(row(textCell('<hunter>'))))).rejects.toThrow(
    /^The workbook is damaged or locked\. Open it, and save it as \.xlsx or CSV UTF-8\.$/,
  );
});

test('refuses a workbook whose directory lies past its end', async () => {
  const file = workbook('');
  file.writeUInt32LE(file.length, file.length - 6);
  await expect(importing(file)).rejects.toMatchObject({ code: 'IMPORT_FORMAT' });
});

test('refuses a workbook that fails its checksums', async () => {
  const file = workbook(row(textCell('hunter-one')));
  const sheetRecord = file.lastIndexOf('PK\x01\x02', file.lastIndexOf('xl/worksheet.xml'));
  file.writeUInt32LE(0, sheetRecord + 16);
  await expect(importing(file)).rejects.toThrow(/damaged/);
});
