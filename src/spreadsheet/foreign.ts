import { wrongFormat } from './problems.js';

/** How a file begins, what it then is, and what to give in its place. */
export type Signature = [start: RegExp, kind: string, cure?: string];

const SAVE = 'Save the list as CSV UTF-8, or as .xlsx with no password.';

const DOCUMENTS: Signature[] = [
  [/^\xd0\xcf.\xe0\xa1\xb1/, 'an old Excel workbook (.xls), or a workbook locked with a password'],
  [/^%PDF-/, 'a PDF document'],
  [/^\{\\rtf/, 'a rich text document'],
  [/^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a)/, 'a picture'],
  [
    /^\s{0,9}[^\s,;|][^,;\t|\r\n]{0,999}\r?\n {0,99}-+(?: +-+){1,99} *\r?\n/,
    "a table laid out with spaces, as by PowerShell's Format-Table, which may cut values short",
    'In place of Format-Table, use: Export-Csv -Encoding UTF8 list.csv',
  ],
  [/^\s*(?:\[\s*)?\{\s*"/, 'JSON'],
  [
    /^\s*<(?:\?xml|!doctype|html|table)/i,
    'a web page, or XML of a kind that wifleet does not read here',
  ],
];

/** Refuses by name the files that people mistake for a list. */
export function refuseForeign(head: string, signatures = DOCUMENTS): void {
  const [, kind, cure = SAVE] = signatures.find(([start]) => start.test(head)) ?? [];
  if (kind) throw wrongFormat(`The file is ${kind}. ${cure}`);
}
