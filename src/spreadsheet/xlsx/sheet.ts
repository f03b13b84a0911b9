import { MAX_IMPORT_BYTES, MAX_IMPORT_COLUMNS, tooManyBytes, tooManyColumns } from '../limits.js';
import { addRow, columnIndex, type TableRow } from '../table.js';
import { type Archive, type Attributes, damagedWorkbook, type XmlVisitor } from './archive.js';
import { CellText } from './cell-text.js';
import { type ShownCell, showNumber, storedAs } from './number-cell.js';
import type { Workbook } from './workbook.js';

export interface Sheet {
  rows: TableRow[];
  hiddenRows: number[];
  /** Ranges such as B2:B9, whose value belongs to the top row only. */
  tallMerges: string[];
}

const NO_RESULT: ShownCell = {
  text: '#N/A',
  doubt: {
    level: 'lost',
    text: 'it is a formula with an error or no saved result. Type the value, or open and save the workbook.',
  },
};

export async function readSheet(
  archive: Archive,
  path: string,
  workbook: Workbook,
): Promise<Sheet> {
  const reader = new SheetReader(workbook);
  await archive.visit(path, reader);
  return reader.sheet;
}

/** Keeps only cells that hold something, so a far-off cell reference costs nothing. */
class SheetReader implements XmlVisitor {
  readonly sheet: Sheet = { rows: [], hiddenRows: [], tallMerges: [] };
  private readonly content = new CellText();
  private row: TableRow = { number: 0, cells: [], width: 0 };
  private rowIsHidden = false;
  private column = -1;
  private cell: Attributes = {};
  private hasFormula = false;
  private characters = 0;

  constructor(private readonly workbook: Workbook) {}

  open(name: string, attributes: Attributes): void {
    this.content.open(name);
    if (name === 'row') this.openRow(attributes);
    else if (name === 'c') this.openCell(attributes);
    else if (name === 'f') this.hasFormula = true;
    else if (name === 'mergeCell') {
      const [range, top, bottom] =
        /^[A-Z]{1,3}(\d{1,7}):[A-Z]{1,3}(\d{1,7})$/.exec(attributes.ref ?? '') ?? [];
      if (range && top !== bottom) this.sheet.tallMerges.push(range);
    }
  }

  text(text: string): void {
    this.content.text(text);
  }

  close(name: string): void {
    this.content.close(name);
    if (name === 'c') this.closeCell();
    if (name !== 'row' || this.row.cells.length === 0) return;
    addRow(this.sheet.rows, this.row);
    if (this.rowIsHidden) this.sheet.hiddenRows.push(this.row.number);
  }

  private openRow({ r, hidden }: Attributes): void {
    const number = r === undefined ? this.row.number + 1 : Number(r);
    if (!Number.isSafeInteger(number) || number < 1) throw damagedWorkbook();
    this.row = { number, cells: [], width: 0 };
    this.rowIsHidden = hidden === '1' || hidden === 'true';
    this.column = -1;
  }

  private openCell(attributes: Attributes): void {
    const letters = /^[A-Z]+/i.exec(attributes.r ?? '')?.[0];
    this.column = letters ? columnIndex(letters) : this.column + 1;
    this.cell = attributes;
    this.hasFormula = false;
  }

  private closeCell(): void {
    const { text, doubt } = this.show(this.content.take());
    if (!text) return;
    if (this.column >= MAX_IMPORT_COLUMNS) throw tooManyColumns(this.row.number);
    // One long shared string can stand in every cell.
    this.characters += text.length;
    if (this.characters > MAX_IMPORT_BYTES) throw tooManyBytes('The workbook unpacks to');
    this.row.cells[this.column] = text;
    this.row.width = this.row.cells.length;
    if (doubt) (this.row.doubts ??= new Map()).set(this.column, doubt);
  }

  private show(value: string | undefined): ShownCell {
    const { t: type = 'n', s: style = '0' } = this.cell;
    const { strings, formats, countsFrom1904 } = this.workbook;
    if (!value) {
      const isEmptyText = value === '' && type === 'str';
      return this.hasFormula && !isEmptyText ? NO_RESULT : { text: '' };
    }
    switch (type) {
      case 's': {
        const text = strings[Number(value)];
        if (text === undefined) throw damagedWorkbook();
        return { text };
      }
      case 'n':
        return showNumber(value, formats[Number(style)] ?? { kind: 'general' }, countsFrom1904);
      case 'b':
        return { text: /1|true/.test(value) ? 'TRUE' : 'FALSE', doubt: storedAs('true or false') };
      case 'd':
        return { text: value, doubt: storedAs('a date or time') };
      case 'e':
        return NO_RESULT;
      default:
        return { text: value };
    }
  }
}
