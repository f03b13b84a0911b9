import { cannotWrite, createPrivateFile } from '../../common/private-file.js';
import { printable } from '../../common/text.js';

/** A result, on stdout. */
export function print(line = ''): void {
  process.stdout.write(`${printable(line)}\n`);
}

/** A result that is a file's content, such as CSV, exactly as it is. */
export function printRaw(content: string | Uint8Array): void {
  process.stdout.write(content);
}

/** Writes a new file that only its owner can read, whole or not at all. */
export function writePrivateFile(path: string, content: string | Uint8Array): void {
  try {
    createPrivateFile(path, content);
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

/** Progress or a warning, on stderr. */
export function note(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

export function warn(line: string): void {
  note(`Warning: ${line}`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

export function printTable(header: string[], rows: string[][]): void {
  const lines = [header.map((title) => title.toUpperCase()), ...rows];
  const widths = header.map((_, column) =>
    lines.reduce((most, cells) => Math.max(most, cells[column]?.length ?? 0), 0),
  );
  const toLine = (cells: string[]): string =>
    printable(cells.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ')).trimEnd();
  process.stdout.write(`${lines.map(toLine).join('\n')}\n`);
}

/** 2026-03-01 14:05, in this machine's time zone. */
export function localTime(iso: string | null): string {
  if (iso === null) return 'never';
  const date = new Date(iso);
  const shifted = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return shifted.toISOString().slice(0, 16).replace('T', ' ');
}
