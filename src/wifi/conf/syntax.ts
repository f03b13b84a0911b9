// The grammar of hostap's config_file.c. Text here is latin1, so one character is one byte.
import { WifleetError } from '../../common/errors.js';
import { lineAt } from '../../common/text.js';

/** The supplicant cuts a longer line in a network block, and reads the rest as a new line. */
export const MAX_LINE_BYTES = 1998;

const BOM = '\xef\xbb\xbf';
const BLANKS = ' \t\r\n';
const BLOCK_OPENING = /^(?:network|cred|blob-base64-[^=]*)=\{$/;
const ESCAPE = /\\(?:x([0-9a-fA-F]{1,2})|([0-7]{1,3})|([\\"nrte])|x|)/g;
const ESCAPED: Record<string, string> = { n: '\n', r: '\r', t: '\t', e: '\x1b' };

/** Offsets into the file. `end` is past the line break. */
export interface Span {
  start: number;
  end: number;
}

export interface Line extends Span {
  /** Without comment and outer blanks. */
  content: string;
}

export interface Block extends Span {
  body: Span;
}

export function* linesOf(text: string, span: Span): Generator<Line> {
  for (let start = span.start; start < span.end;) {
    const end = text.indexOf('\n', start) + 1 || text.length;
    yield { start, end, content: contentOf(text.slice(start, end)) };
    start = end;
  }
}

/** The name before `=`, or an empty string. */
export function fieldName(content: string): string {
  return content.slice(0, Math.max(content.indexOf('='), 0));
}

/** The passphrase on a line of the form `#psk="..."`. */
export function commentedPassphrase(line: string): string | undefined {
  const passphrase = /^[ \t]*#[ \t]*psk="(.{8,63})"\s*$/.exec(line)?.[1];
  return passphrase && Buffer.from(passphrase, 'latin1').toString();
}

export function* networkBlocks(text: string): Generator<Block> {
  const nul = text.indexOf('\0');
  if (nul >= 0) throw unparseable(text, nul, 'has a NUL byte');
  const file = { start: text.startsWith(BOM) ? BOM.length : 0, end: text.length };
  let opening: Line | undefined;
  for (const line of linesOf(text, file)) {
    if (BLOCK_OPENING.test(line.content)) {
      if (opening) break;
      opening = line;
    } else if (opening && line.content === '}') {
      const body = { start: opening.end, end: line.start };
      if (opening.content === 'network={') yield { start: opening.start, end: line.end, body };
      opening = undefined;
    }
  }
  if (opening) throw unparseable(text, opening.start, 'opens a block that is never closed');
}

/** The bytes of a quoted, `P"..."` or hex value (wpa_config_parse_string). */
export function parseString(value: string): Buffer | undefined {
  if (/^"[^]*"$/.test(value)) return Buffer.from(value.slice(1, -1), 'latin1');
  if (/^P"[^]*"$/.test(value)) return Buffer.from(decodeEscapes(value.slice(2, -1)), 'latin1');
  const isHex = value.length % 2 === 0 && /^[0-9a-f]*$/i.test(value);
  return isHex ? Buffer.from(value, 'hex') : undefined;
}

function decodeEscapes(text: string): string {
  return text.replace(ESCAPE, (_, hex?: string, octal?: string, letter?: string) => {
    if (hex) return String.fromCharCode(parseInt(hex, 16));
    if (octal) return String.fromCharCode(parseInt(octal, 8) & 0xff);
    return letter ? (ESCAPED[letter] ?? letter) : '';
  });
}

// On the Android versions that use this file, `#` starts a comment only after the last quote.
function contentOf(line: string): string {
  let start = 0;
  while (start < line.length && BLANKS.includes(line.charAt(start))) start++;
  if (start === line.length || line[start] === '#') return '';
  const lastQuote = line.lastIndexOf('"');
  const comment = line.indexOf('#', lastQuote > line.indexOf('"') ? lastQuote : 0);
  let end = comment < 0 ? line.length : comment;
  while (BLANKS.includes(line.charAt(end - 1))) end--;
  return line.slice(start, end);
}

function unparseable(text: string, offset: number, cause: string): WifleetError {
  return new WifleetError(
    'STORE_UNPARSEABLE',
    `wpa_supplicant.conf is damaged: line ${lineAt(text, offset)} ${cause}. Repair that line, or restore a good copy of the file.`,
  );
}
