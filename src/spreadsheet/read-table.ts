import { Budget } from './budget.js';
import { readCsv } from './csv/read-csv.js';
import { decodeKnown, decodeUnknown, headOf } from './decode.js';
import { refuseForeign } from './foreign.js';
import type { HeaderFinder } from './headers/find-header.js';
import { checkSize } from './limits.js';
import type { Table } from './table.js';

export function isWorkbook(head: string): boolean {
  return head.startsWith('PK\x03\x04') || head.startsWith('PK\x05\x06');
}

/** The rows of a workbook, or of a CSV in any encoding. `findHeader` tells the right sheet and separator. */
export async function readTable(
  file: Buffer,
  findHeader: HeaderFinder,
  { encoding, budget = new Budget() }: { encoding?: string | undefined; budget?: Budget },
): Promise<Table> {
  checkSize(file);
  if (isWorkbook(headOf(file))) {
    const { chooseSheet } = await import('./xlsx/choose-sheet.js');
    return chooseSheet(file, findHeader, budget);
  }
  const known = await decodeKnown(file, encoding);
  refuseForeign(headOf(known.bytes));
  const { bytes, warnings } = await decodeUnknown(known.bytes);
  return { ...(await readCsv(bytes, findHeader)), warnings: [...known.warnings, ...warnings] };
}
