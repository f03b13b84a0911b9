import type { ImportFormat } from '../import.types.js';
import { wrongFormat } from '../problems.js';

const SIGNATURES: [RegExp, string][] = [
  [/^\xd0\xcf.\xe0\xa1\xb1/, 'an old Excel workbook (.xls), or a workbook locked with a password'],
  [/^%PDF-/, 'a PDF document'],
  [/^\{\\rtf/, 'a rich text document'],
  [/^\s*(?:\[\s*)?\{\s*"/, 'JSON'],
  [/^\s*<(?:\?xml|!doctype|html|table)/i, 'a web page, or XML that is not a WifiConfigStore.xml'],
];

function kindOf(head: string): string | undefined {
  return SIGNATURES.find(([signature]) => signature.test(head))?.[1];
}

/** Files that people mistake for a list, refused by name. */
export const foreignFormat: ImportFormat = {
  recognises: (head) => kindOf(head) !== undefined,
  read(bytes) {
    const kind = kindOf(bytes.toString('latin1', 0, 1024));
    const cure = 'Save the list as CSV UTF-8, or as .xlsx with no password.';
    return Promise.reject(wrongFormat(`The file is ${kind ?? 'not a table'}. ${cure}`));
  },
};
