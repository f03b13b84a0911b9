import type { ImportProblem } from '../../spreadsheet/problems.js';
import type { Doubt, TableRow } from '../../spreadsheet/table.js';
import { doubtText } from '../../spreadsheet/text-doubts.js';
import { FIELD_NAMES } from '../fields.js';
import { cellProblem } from '../problems.js';
import type { ImportField } from '../source.js';
import type { Layout } from './layout.js';

const TEXT_FORMULA = /^="([^"]*)"$/;
const UNWRAPPED: Doubt = {
  level: 'suspect',
  text: 'it is written as ="…", and is read as the text between the quotes, as a spreadsheet shows it.',
};

/** Reads one row's cells by field, and gathers what is wrong with them without quoting any. */
export class RowCells {
  readonly errors: ImportProblem[] = [];
  readonly warnings: ImportProblem[] = [];
  private readonly escaped: string[];

  constructor(
    private readonly row: TableRow,
    private readonly positions: Layout['positions'],
  ) {
    this.escaped = this.raw('escaped')?.split(' ') ?? [];
  }

  /** `undefined` when the file has no such column. */
  raw(field: ImportField): string | undefined {
    const position = this.positions.get(field);
    return position === undefined ? undefined : (this.row.cells[position] ?? '');
  }

  /** Text whose edge spaces mean nothing. */
  text(field: ImportField): string | undefined {
    const doubt = this.doubt(field);
    if (doubt?.level === 'lost') this.fail(field, doubt.text);
    return (this.unescaped(field) ?? this.raw(field))?.trim();
  }

  /** Text in which every character counts. */
  exact(field: ImportField): string | undefined {
    const text = this.raw(field);
    const vouched = this.unescaped(field);
    if (!text || vouched !== undefined) return vouched ?? text;
    const inner = TEXT_FORMULA.exec(text)?.[1];
    const doubt = this.doubt(field) ?? (inner === undefined ? doubtText(text) : UNWRAPPED);
    if (doubt?.level === 'suspect') this.warn(field, doubt.text);
    else if (doubt) this.fail(field, doubt.text);
    return inner ?? text;
  }

  /** One of a few words. An empty cell that `read` has no meaning for is as good as no column. */
  word<T>(
    field: ImportField,
    read: (text: string) => T | undefined,
    allowed: string,
  ): T | undefined {
    const text = this.text(field);
    const value = text === undefined ? undefined : read(text);
    if (text && value === undefined && !this.failed(field)) {
      this.fail(field, `the value is not understood. Write ${allowed}.`);
    }
    return value;
  }

  fail(field: ImportField, text: string): void {
    this.errors.push(cellProblem(this.row.number, field, text));
  }

  warn(field: ImportField, text: string): void {
    this.warnings.push(cellProblem(this.row.number, field, text));
  }

  failed(field: ImportField): boolean {
    return this.errors.some(({ column }) => column === FIELD_NAMES[field]);
  }

  private doubt(field: ImportField): Doubt | undefined {
    return this.row.doubts?.get(this.positions.get(field) ?? -1);
  }

  /** The text after an apostrophe that the row says an export put there. */
  private unescaped(field: ImportField): string | undefined {
    const text = this.raw(field);
    const isEscaped = this.escaped.includes(FIELD_NAMES[field]) && text?.startsWith("'");
    return isEscaped ? text?.slice(1) : undefined;
  }
}
