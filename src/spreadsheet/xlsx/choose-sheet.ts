import type { Warning } from '../../common/errors.js';
import { Budget } from '../budget.js';
import type { HeaderFinder } from '../headers/find-header.js';
import { listed, rowList } from '../problems.js';
import type { Table } from '../table.js';
import { Archive } from './archive.js';
import { readSheet, type Sheet } from './sheet.js';
import { readWorkbook } from './workbook.js';

/** Reads the first visible sheet that has a header or, failing that, the first that has anything. */
export async function chooseSheet(
  bytes: Buffer,
  findHeader: HeaderFinder,
  budget: Budget,
): Promise<Table> {
  const archive = await Archive.open(bytes, budget);
  const workbook = await readWorkbook(archive);
  let chosen: (Sheet & { name: string }) | undefined;
  for (const { name, path } of workbook.sheets) {
    const sheet = await readSheet(archive, path, workbook);
    const hasHeader = (findHeader(sheet.rows)?.score ?? 0) > 0;
    if (hasHeader || (!chosen && sheet.rows.length > 0)) chosen = { ...sheet, name };
    if (hasHeader) break;
  }
  const names = workbook.sheets.map(({ name }) => name);
  return { rows: chosen?.rows ?? [], warnings: chosen ? describe(chosen, names) : [] };
}

function describe(sheet: Sheet & { name: string }, names: string[]): Warning[] {
  const others = names.filter((name) => name !== sheet.name).map((name) => JSON.stringify(name));
  return [
    others.length > 0 && {
      code: 'other-sheets',
      message: `Only the sheet ${JSON.stringify(sheet.name)} was read, and not ${listed(others)}. To import another, move it to the front.`,
    },
    sheet.hiddenRows.length > 0 && {
      code: 'hidden-rows',
      message: `Hidden or filtered rows are read like the others: ${rowList(sheet.hiddenRows)}.`,
    },
    sheet.tallMerges.length > 0 && {
      code: 'merged-cells',
      message: `Merged cells count for their top row only: ${listed(sheet.tallMerges)}. Unmerge them, and fill each row.`,
    },
  ].filter((warning) => warning !== false);
}
