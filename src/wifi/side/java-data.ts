// Java's DataInputStream and DataOutputStream: big-endian, with strings in modified UTF-8.
import { WifleetError } from '../../common/errors.js';

const MAX_STRING_BYTES = 0xffff;
const NOT_ASCII = /[\x80-\xff]/;
/** Each UTF-16 unit is coded on its own, so no sequence has four bytes. */
const SEQUENCE = /[\xc0-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|([\x80-\xff])/g;

export class JavaReader {
  offset = 0;
  /** One character for each byte. Slicing it is many times faster than decoding each string. */
  private readonly text: string;

  constructor(
    private readonly bytes: Buffer,
    private readonly fileName: string,
  ) {
    this.text = bytes.toString('latin1');
  }

  get atEnd(): boolean {
    return this.offset === this.bytes.length;
  }

  int(): number {
    return this.bytes.readInt32BE(this.take(4));
  }

  string(): string {
    const length = this.bytes.readUInt16BE(this.take(2));
    const raw = this.text.slice(this.take(length), this.offset);
    if (!NOT_ASCII.test(raw)) return raw;
    return raw.replace(SEQUENCE, (sequence, stray?: string) => {
      if (stray) throw this.damaged('has a malformed string');
      const [first = 0, ...rest] = Buffer.from(sequence, 'latin1');
      const lead = first & (rest.length === 1 ? 0x1f : 0x0f);
      return String.fromCharCode(rest.reduce((unit, byte) => (unit << 6) | (byte & 0x3f), lead));
    });
  }

  /** `cause` never quotes the file. */
  damaged(cause: string): WifleetError {
    return new WifleetError(
      'STORE_UNPARSEABLE',
      `${this.fileName} is damaged: it ${cause}. Save any network in the tablet's settings, so that Android writes the file anew.`,
    );
  }

  private take(length: number): number {
    if (this.offset + length > this.bytes.length) throw this.damaged('is cut short');
    this.offset += length;
    return this.offset - length;
  }
}

/** A number is written as an int, and a string as by writeUTF. */
export function javaBytes(...values: (string | number)[]): Buffer {
  return Buffer.concat(
    values.map((value) => (typeof value === 'number' ? intBytes(value) : stringBytes(value))),
  );
}

/** String.hashCode */
export function javaHash(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
  return hash;
}

function intBytes(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32BE(value);
  return bytes;
}

function stringBytes(text: string): Buffer {
  const body: number[] = [];
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit > 0 && unit < 0x80) body.push(unit);
    else if (unit < 0x800) body.push(0xc0 | (unit >> 6), 0x80 | (unit & 0x3f));
    else body.push(0xe0 | (unit >> 12), 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f));
  }
  if (body.length > MAX_STRING_BYTES) {
    throw new WifleetError(
      'TOO_LARGE',
      `Android cannot save a setting of more than ${MAX_STRING_BYTES} bytes. Shorten it.`,
    );
  }
  return Buffer.from([body.length >> 8, body.length & 0xff, ...body]);
}
