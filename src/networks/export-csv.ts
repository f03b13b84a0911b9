import { inBatches } from '../common/batches.js';
import type { Warning } from '../common/errors.js';
import { FIELD_NAMES, IMPORT_FIELDS } from '../formats/fields.js';
import type { ImportField } from '../formats/source.js';
import { MAX_IMPORT_BYTES, MAX_IMPORT_ROWS } from '../spreadsheet/limits.js';
import { doubtText } from '../spreadsheet/text-doubts.js';
import {
  startsFormula,
  toCsvLines,
  toSpreadsheetCsv,
  wouldBeRetyped,
} from '../spreadsheet/write-csv.js';
import type { Network } from '../wifi/network.js';
import { mapOptions, OPTION_NAMES, printOption } from '../wifi/options.js';
import { ssidLabel, ssidText } from '../wifi/ssid.js';

type Cells = Record<ImportField, string>;

const ONLY_WHEN_USED: ImportField[] = [...OPTION_NAMES, 'ssidHex', 'escaped'];
const FREE_TEXT: ImportField[] = [
  'ssid',
  'password',
  'groups',
  'note',
  'identity',
  'anonymousIdentity',
  'domain',
  ...OPTION_NAMES,
  'ssidHex',
];

/**
 * The catalogue as a CSV that imports back exactly. A cell that a spreadsheet would run or retype
 * gets an apostrophe, and the row's `escaped` cell says so: import removes no other apostrophe.
 */
export async function networksToCsv(networks: readonly Network[]): Promise<Buffer> {
  const rows: Cells[] = [];
  const unused = new Set(ONLY_WHEN_USED);
  await inBatches(networks, (batch) => {
    for (const cells of batch.map(toCells).map(escapeCells)) {
      rows.push(cells);
      for (const field of unused) if (cells[field]) unused.delete(field);
    }
  });
  const fields = IMPORT_FIELDS.filter((field) => !unused.has(field));
  const toRow = (cells: Cells): string[] => fields.map((field) => cells[field]);
  const parts = [toSpreadsheetCsv([toRow(FIELD_NAMES)])];
  await inBatches(rows, (batch) => parts.push(toCsvLines(batch.map(toRow))));
  return Buffer.concat(parts);
}

/** An export has more columns than most sheets, so it can pass a limit that its source kept to. */
export function sizeWarning(bytes: number, networks: number): Warning | undefined {
  if (bytes <= MAX_IMPORT_BYTES && networks <= MAX_IMPORT_ROWS) return undefined;
  const limit =
    bytes > MAX_IMPORT_BYTES
      ? `${MAX_IMPORT_BYTES / 1024 / 1024} MB`
      : `${MAX_IMPORT_ROWS.toLocaleString('en-US')} rows`;
  return {
    code: 'export-too-large',
    message: `The export is whole, but is past the limit of ${limit} for one import. To import it, split it, and give each part the header.`,
    cure: { code: 'export-by-group' },
  };
}

function toCells(network: Network): Cells {
  const { ssid, eap } = network;
  return {
    ssid: ssidLabel(ssid),
    password: network.password,
    security: network.security,
    hidden: network.hidden ? 'yes' : 'no',
    priority: String(network.priority),
    groups: network.groups.join(', '),
    note: network.note,
    eapMethod: eap?.method ?? '',
    identity: eap?.identity ?? '',
    anonymousIdentity: eap?.anonymousIdentity ?? '',
    phase2: eap?.phase2 ?? '',
    domain: eap?.domain ?? '',
    ...mapOptions(({ name }) => printOption(name, network.options)),
    ssidHex: ssidText(ssid) === undefined ? ssid : '',
    escaped: '',
  };
}

function escapeCells(cells: Cells): Cells {
  const fields = FREE_TEXT.filter((field) => needsEscape(cells[field]));
  for (const field of fields) cells[field] = `'${cells[field]}`;
  return { ...cells, escaped: fields.map((field) => FIELD_NAMES[field]).join(' ') };
}

function needsEscape(text: string): boolean {
  return text !== '' && (startsFormula(text) || wouldBeRetyped(text) || wouldBeRefused(text));
}

/** What import would take for damage, an empty cell or a stray quote, if nothing vouched for it. */
function wouldBeRefused(text: string): boolean {
  return doubtText(text)?.level === 'altered' || /^\s+$|\n.*[,;\t|]/s.test(text);
}
