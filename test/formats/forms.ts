import { fileURLToPath } from 'node:url';
import type { ErrorCode } from '../../src/common/errors.js';
import type { ColumnMap } from '../../src/spreadsheet/headers/column-map.js';

export interface Form {
  fixture: string;
  options?: { map: ColumnMap };
  /** `IMPORT_INVALID` stands for errors in rows. `warning` matches one of the warnings. */
  expected:
    { networks: typeof CLEAN_NETWORKS; warning?: RegExp } | { code: ErrorCode; message: RegExp };
}

/** In the order of clean.csv. */
export const CLEAN_NETWORKS = [
  { ssid: 'Apt 12', password: '00123456', security: 'wpa2', hidden: false },
  { ssid: 'Café “Nord”', password: 'a,b;c "d" $e`f€', security: 'wpa2', hidden: true },
  { ssid: 'Guest', password: '', security: 'open', hidden: false },
  { ssid: '007', password: '73920184', security: 'wpa2', hidden: false },
];

/** Matches every password in the fixtures. No message may. */
export const FIXTURE_SECRETS = /hunter|0?0?123456|\$e`f|73920184|4815162|2\.9065/;

export function fixturePath(fixture: string): string {
  return fileURLToPath(new URL(`fixtures/${fixture}`, import.meta.url));
}

function clean(fixture: string, warning?: RegExp, map?: ColumnMap): Form {
  return { fixture, options: map && { map }, expected: { networks: CLEAN_NETWORKS, warning } };
}

function refused(fixture: string, message: RegExp, code: ErrorCode = 'IMPORT_INVALID'): Form {
  return { fixture, expected: { code, message } };
}

export const FORMS: Form[] = [
  clean('clean.csv'),
  clean('utf8-bom.csv'),
  clean('utf16le.txt'),
  clean('utf16be.csv'),
  clean('utf16-no-bom.csv'),
  clean('windows-1252.csv', /read as windows-1252/),
  clean('semicolons.csv'),
  clean('tabs.tsv'),
  clean('sep-line.csv'),
  clean('cr-line-ends.csv'),
  clean('mixed-line-ends.csv'),
  clean('all-quoted.csv'),
  clean('title-and-comments.csv'),
  clean('empty-rows-and-columns.csv'),
  clean('reordered.csv'),
  clean('extra-columns.csv', /Ignored columns A \(.+Name.+\) and F \(.+Type.+\)/),
  clean('aliases.csv'),
  clean('typed-words.csv'),
  clean('padded.csv'),
  clean('aligned.csv'),
  clean('repeated-row.csv'),
  clean('repeated-header.csv', /Row 4: it repeats the header/),
  clean('comment-row.csv', /Row 4: it is taken for a comment/),
  clean('text-formula.csv', /Row 2, password: it is written as =/),
  clean('own-headers.csv', undefined, { ssid: 'Flat', password: 'door code' }),
  clean('no-header.csv', /row 1 is read as a network/, {
    ssid: 'A',
    password: 'b',
    security: '3',
    hidden: 'D',
  }),
  clean('text-cells.xlsx'),
  clean('second-sheet.xlsx', /Only the sheet .+Sheet2.+ was read/),
  clean('number-cells.xlsx', /Row 5, password: it is a number cell/),
  clean('wpa_supplicant.conf', /Entry 5, .+Lab.+ is left out/),
  clean('powershell-utf16.conf', /Entry 5/),
  clean('WifiConfigStore.xml'),
  {
    fixture: 'trailing-space.csv',
    expected: {
      networks: [{ ssid: 'Apt 12', password: 'hunter-one ', security: 'wpa2', hidden: false }],
      warning: /Row 2, password: it begins or ends with a space/,
    },
  },
  refused('scientific.csv', /Row 2, password: .*scientific notation/),
  refused(
    'lost-zero.csv',
    /Row 2, password: .+Apt 12.+ has 7 characters and needs 8\. If it began with 0/,
  ),
  refused('conflict.csv', /rows 2 and 4 have the same SSID and differ in password/),
  refused('empty-password.csv', /Row 2, password: .*has no password/),
  refused('unknown-security.csv', /Row 2, security: .*open, wep, wpa2, wpa3, owe, eap/),
  refused('unquoted-comma.csv', /Row 2: it has 3 cells where 2 are expected/),
  refused('swapped-cells.csv', /Row 2, password: this one has 6 characters/),
  refused('slipped-cells.csv', /Row 2, password: it reads like a kind of security/),
  refused('stray-quotes.csv', /Row 2: a cell runs over lines/),
  refused('formula-error.csv', /Row 2, password: it holds a spreadsheet's error/),
  refused('garbled.csv', /Row 2, ssid: letters were garbled/),
  refused('row-numbers.csv', /Row 6, password/),
  refused('long-number.xlsx', /Row 2, password: .*a long number/),
  refused('date-cell.xlsx', /Row 2, password: .*a date/),
  refused('no-header.csv', /say what the columns hold/, 'IMPORT_NO_HEADER'),
  refused('two-password-columns.csv', /B \(".+"\) and C \("Key"\) could/, 'IMPORT_NO_HEADER'),
  refused('unclosed-quote.csv', /Row 3 has a quote/, 'IMPORT_FORMAT'),
  refused('spreadsheet.ods', /OpenDocument.*Save the list as/, 'IMPORT_FORMAT'),
  refused('old-or-locked.xls', /\.xls\), or a workbook locked/, 'IMPORT_FORMAT'),
  refused('truncated.xlsx', /workbook is damaged/, 'IMPORT_FORMAT'),
  refused('empty.csv', /file is empty/, 'IMPORT_EMPTY'),
];
