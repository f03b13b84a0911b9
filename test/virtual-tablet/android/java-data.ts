// java.io.DataInput and DataOutput.

export class EndOfData extends Error {}

export class DataReader {
  private offset = 0;

  constructor(private readonly bytes: Buffer) {}

  int(): number {
    return this.take(4).readInt32BE();
  }

  /** Modified UTF-8, which has no four-byte form. Java stops reading at one. */
  string(): string {
    const raw = this.take(this.take(2).readUInt16BE()).toString('latin1');
    return raw.replace(/[\xc0-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\x80-\xff]/g, (run) => {
      if (run.length === 1) throw new EndOfData();
      const [first = 0, ...rest] = Buffer.from(run, 'latin1');
      const lead = first & (run.length === 2 ? 0x1f : 0x0f);
      return String.fromCharCode(rest.reduce((unit, byte) => (unit << 6) | (byte & 0x3f), lead));
    });
  }

  private take(size: number): Buffer {
    if (this.offset + size > this.bytes.length) throw new EndOfData();
    return this.bytes.subarray(this.offset, (this.offset += size));
  }
}

/** What was read before the data ended, or went wrong, counts. */
export function readUntilEnd(bytes: Buffer, step: (reader: DataReader) => void): void {
  try {
    step(new DataReader(bytes));
  } catch (error) {
    if (!(error instanceof EndOfData)) throw error;
  }
}

function encode(item: string | number): string {
  const bytes = (...values: number[]) => String.fromCharCode(...values.map((byte) => byte & 0xff));
  if (typeof item === 'number') return bytes(item >> 24, item >> 16, item >> 8, item);
  const body = item.replace(/[^ -~\n]/g, (character) => {
    const unit = character.charCodeAt(0);
    if (unit > 0 && unit < 0x80) return character;
    const last = 0x80 | (unit & 0x3f);
    if (unit < 0x800) return bytes(0xc0 | (unit >> 6), last);
    return bytes(0xe0 | (unit >> 12), 0x80 | ((unit >> 6) & 0x3f), last);
  });
  return bytes(body.length >> 8, body.length) + body;
}

/** Strings as writeUTF gives them, and numbers as writeInt does. */
export function writeData(items: (string | number)[]): Buffer {
  return Buffer.from(items.map(encode).join(''), 'latin1');
}

export function hashCode(text: string): number {
  return text.split('').reduce((hash, unit) => (Math.imul(hash, 31) + unit.charCodeAt(0)) | 0, 0);
}
