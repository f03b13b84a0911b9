import {
  commentedPassphrase,
  fieldName,
  linesOf,
  MAX_LINE_BYTES,
  parseString,
  type Span,
} from './syntax.js';

/** Several times as many as the supplicant knows. */
const MAX_FIELDS = 1000;

/** The fields of one network block. The last of a repeated name wins, as in the supplicant. */
export class BlockFields {
  /** The first reason found for which the block's values cannot be trusted. */
  fault: string | undefined;
  /** The first reason found for which only Android would drop it. */
  quirk: string | undefined;
  /** What wpa_passphrase leaves above the key that it derives. */
  commentedPassphrase: string | undefined;
  private readonly values = new Map<string, string>();

  constructor(text: string, body: Span) {
    for (const { content, start, end } of linesOf(text, body)) {
      if (!content) {
        const commented = commentedPassphrase(text.slice(start, end));
        this.commentedPassphrase = commented ?? this.commentedPassphrase;
        continue;
      }
      const name = fieldName(content);
      const value = content.slice(name.length + 1);
      if (end - start > MAX_LINE_BYTES + 1) this.reject('a line is too long');
      else if (!/^\w+$/.test(name))
        this.reject('a line is not of the form name=value, with no spaces');
      else if (value.startsWith('"') && !value.includes('"', 1)) this.reject('a quote is unclosed');
      else if (this.values.size >= MAX_FIELDS) this.reject('it has unknown fields');
      else if (value === 'NULL') this.values.delete(name);
      else this.values.set(name, value);
    }
  }

  reject(reason: string): void {
    this.fault ??= reason;
  }

  /** Those that have a value. */
  names(): string[] {
    return [...this.values].filter(([, value]) => value !== '""').map(([name]) => name);
  }

  /** The value as written, or an empty string. */
  raw(name: string): string {
    return this.values.get(name) ?? '';
  }

  words(name: string): string[] {
    return this.raw(name).split(/[ \t]/).filter(Boolean);
  }

  bytes(name: string): Buffer {
    const bytes = parseString(this.raw(name));
    if (!bytes) this.reject(`${name} is neither in straight quotes nor hex`);
    return bytes ?? Buffer.alloc(0);
  }

  text(name: string): string {
    return this.bytes(name).toString();
  }

  integer(name: string, max = 0x7fffffff): number {
    const value = Number(this.raw(name));
    if (Number.isInteger(value) && Math.abs(value) <= max) return value;
    this.reject(`${name} is not a valid number`);
    return 0;
  }
}
