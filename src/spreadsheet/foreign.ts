import { WifleetError } from '../common/errors.js';
import { headOf } from './decode.js';
import { wrongFormat } from './problems.js';

const SAVE = 'Save the list as CSV UTF-8, or as .xlsx with no password.';

const SIGNATURES: [RegExp, kind: string, cure?: string][] = [
  [/^\xd0\xcf.\xe0\xa1\xb1/, 'an old Excel workbook (.xls), or a workbook locked with a password'],
  [/^%PDF-/, 'a PDF document'],
  [/^\{\\rtf/, 'a rich text document'],
  [
    /^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a)/,
    'a picture',
    'If it shows a QR code, scan that, and save its text, which begins with WIFI:, in a file.',
  ],
  [
    /^(?:\s*-----BEGIN |0(?:\x81[^]|\x82[^]{2})0[\x81\x82])/,
    'a certificate or a key',
    'Take it out of the files to import, and give a CA beside its network (--ca-file).',
  ],
  [
    /^\s{0,9}[^\s,;|][^,;\t|\r\n]{0,999}\r?\n {0,99}-+(?: +-+){1,99} *\r?\n/,
    "a table laid out with spaces, as by PowerShell's Format-Table, which may cut values short",
    'In place of Format-Table, use: Export-Csv -Encoding UTF8 networks.csv',
  ],
  [
    /^\s{0,9}Profiles? .{0,99}on interface /,
    'what netsh shows, and not a profile',
    'Save the profiles with: netsh wlan export profile key=clear',
  ],
  [/^\s*(?:\[\s*)?\{\s*"/, 'JSON'],
  [/^\s*<(?:\?xml|!doctype|html|table)/i, 'a web page, or XML that is no Wi-Fi profile or store'],
];

export function refuseForeign(bytes: Buffer): WifleetError {
  const head = headOf(bytes);
  const [, kind = 'not a table', cure = SAVE] = SIGNATURES.find(([sign]) => sign.test(head)) ?? [];
  return wrongFormat(`The file is ${kind}. ${cure}`);
}

/** Whether it is one of the files that people mistake for a list, which are refused by name. */
export function isForeign(head: string): boolean {
  return SIGNATURES.some(([signature]) => signature.test(head));
}
