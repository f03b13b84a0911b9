import type { Stepwise } from '../../common/pacing.js';
import { Budget } from '../../spreadsheet/budget.js';
import { wrongFormat } from '../../spreadsheet/problems.js';

/** Values by "group.key", as they are written. */
export type Keyfile = Map<string, string>;

/** A certificate may be in it. */
const LONGEST_LINE = 256 * 1024;
const ESCAPES: Partial<Record<string, string>> = { s: ' ', n: '\n', t: '\t', r: '\r', '\\': '\\' };

/**
 * GLib's key files, which are not INI: "#" and ";" are plain text in a value, and so are quotes and
 * spaces at its end. `nameOf` gives a group's usual name, or nothing for one that is not wanted.
 * Where a group comes again, a further file was appended.
 */
export function* parsingKeyfiles(
  text: string,
  nameOf: (group: string) => string | undefined,
  budget: Budget,
): Stepwise<Keyfile[]> {
  let keyfile: Keyfile = new Map();
  const keyfiles = [keyfile];
  let group: string | undefined;
  let number = 0;
  for (const [, written = ''] of text.matchAll(/([^\r\n]*)(?:\r*\n|\r|$)/g)) {
    budget.addValue();
    if (++number % 64 === 0) yield;
    if (written.length > LONGEST_LINE) {
      throw wrongFormat(`Line ${number} is longer than any setting. Copy the file again.`);
    }
    const line = written.trimStart();
    const heading = /^\[([^[\]]+)\]\s*$/.exec(line)?.[1];
    const split = line.indexOf('=');
    if (heading) {
      group = nameOf(heading);
      if (group && keyfile.has(group)) keyfiles.push((keyfile = new Map<string, string>()));
      if (group) keyfile.set(group, '');
    } else if (line && !/^[#;]/.test(line)) {
      if (split < 1 || line.startsWith('[')) {
        throw wrongFormat(
          `Line ${number} is neither a [group] nor key=value. Copy the file again.`,
        );
      }
      const value = line.slice(split + 1).replace(/^[ \t]+/, '');
      if (group) keyfile.set(`${group}.${line.slice(0, split).trimEnd()}`, value);
    }
  }
  return keyfiles;
}

export function unescapeValue(value: string): string {
  return value.replace(/\\(.)/g, (escape, letter: string) => ESCAPES[letter] ?? escape);
}
