import type { Layout } from './headers/layout.js';
import { cellProblem, type ImportProblem } from './problems.js';
import type { Doubt, TableRow } from './table.js';
import { doubtText } from './text-doubts.js';

const TEXT_FORMULA = /^="([^"]*)"$/;
const UNWRAPPED: Doubt = {
  level: 'suspect',
  text: 'it is written as ="…", and is read as the text between the quotes, as a spreadsheet shows it.',
};

/** Reads one row's cells by field, and gathers what is wrong with them without quoting any. */
export class RowCells<Field extends string> {
  readonly errors: ImportProblem[] = [];
  readonly warnings: ImportProblem[] = [];

  constructor(
    private readonly row: TableRow,
    private readonly layout: Pick<Layout<Field>, 'names' | 'positions'>,
    /** Whether an export put the apostrophe before this cell, to keep it as text. */
    private readonly isEscaped: (text: string, field: Field) => boolean = () => false,
  ) {}

  /** `undefined` when the file has no such column. */
  raw(field: Field): string | undefined {
    const position = this.layout.positions.get(field);
    return position === undefined ? undefined : (this.row.cells[position] ?? '');
  }

  /** Text whose edge spaces mean nothing. */
  text(field: Field): string | undefined {
    const doubt = this.doubt(field);
    if (doubt?.level === 'lost') this.fail(field, doubt.text);
    return (this.unescaped(field) ?? this.raw(field))?.trim();
  }

  /** Text in which every character counts. */
  exact(field: Field): string | undefined {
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
  word<T>(field: Field, read: (text: string) => T | undefined, allowed: string): T | undefined {
    const text = this.text(field);
    const value = text === undefined ? undefined : read(text);
    if (text && value === undefined && !this.failed(field)) {
      this.fail(field, `the value is not understood. Write ${allowed}.`);
    }
    return value;
  }

  fail(field: Field, text: string): void {
    this.errors.push(cellProblem('invalid-cell', this.row.number, this.layout.names[field], text));
  }

  warn(field: Field, text: string): void {
    this.warnings.push(
      cellProblem('doubtful-cell', this.row.number, this.layout.names[field], text),
    );
  }

  failed(field: Field): boolean {
    return this.errors.some(({ column }) => column === this.layout.names[field]);
  }

  private doubt(field: Field): Doubt | undefined {
    return this.row.doubts?.get(this.layout.positions.get(field) ?? -1);
  }

  private unescaped(field: Field): string | undefined {
    const text = this.raw(field);
    return text?.startsWith("'") && this.isEscaped(text, field) ? text.slice(1) : undefined;
  }
}
