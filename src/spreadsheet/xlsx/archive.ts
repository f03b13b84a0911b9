import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import { SaxesParser } from 'saxes';
import yauzl, { type Entry, type Options, type ZipFile } from 'yauzl';
import { WifleetError } from '../../common/errors.js';
import { createPacer } from '../../common/pacing.js';
import { Budget } from '../budget.js';
import { MAX_ATTRIBUTES, MAX_IMPORT_BYTES, tooManyAttributes, tooManyBytes } from '../limits.js';
import { wrongFormat } from '../problems.js';

export type Attributes = Record<string, string | undefined>;

/** Element names come without their namespace prefix. */
export interface XmlVisitor {
  open?(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

const MAX_PARTS = 5000;
const MAX_DEPTH = 100;

export function damagedWorkbook(): WifleetError {
  return wrongFormat(
    'The workbook is damaged or locked. Open it, and save it as .xlsx or CSV UTF-8.',
  );
}

/** The libraries' own messages can quote a cell. */
function explain(error: unknown): WifleetError {
  return error instanceof WifleetError ? error : damagedWorkbook();
}

/** The zip file that a workbook is. Its parts are unpacked as streams, and never held whole. */
export class Archive {
  private constructor(
    private readonly zip: ZipFile,
    private readonly parts: Map<string, Entry>,
    private readonly budget: Budget,
  ) {}

  static async open(bytes: Buffer, budget: Budget): Promise<Archive> {
    try {
      // Unless it is lazy, yauzl can report an error before anyone listens, which ends the process.
      const zip = await promisify<Buffer, Options, ZipFile>(yauzl.fromBuffer)(bytes, {
        lazyEntries: true,
      });
      if (zip.entryCount > MAX_PARTS) throw damagedWorkbook();
      const parts = new Map<string, Entry>();
      zip.on('entry', (entry: Entry) => {
        parts.set(entry.fileName.toLowerCase(), entry);
        zip.readEntry();
      });
      await new Promise((resolve, reject) =>
        zip.on('end', resolve).on('error', reject).readEntry(),
      );
      // yauzl stops a part that turns out larger than it claims.
      const size = [...parts.values()].reduce((sum, part) => sum + part.uncompressedSize, 0);
      if (size > MAX_IMPORT_BYTES) throw tooManyBytes('The workbook unpacks to');
      return new Archive(zip, parts, budget);
    } catch (error) {
      throw explain(error);
    }
  }

  has(path: string): boolean {
    return this.parts.has(path.toLowerCase());
  }

  async visit(path: string, visitor: XmlVisitor): Promise<void> {
    const part = this.parts.get(path.toLowerCase());
    if (!part) throw damagedWorkbook();
    // Many sheets can point at one part.
    this.budget.addBytes(part.uncompressedSize, 'The workbook unpacks to');
    try {
      const stream = await promisify<Entry, Readable>(this.zip.openReadStream.bind(this.zip))(part);
      const parser = createParser(visitor);
      const decoder = new TextDecoder('utf-8', { fatal: true });
      const pace = createPacer();
      let checksum = 0;
      for await (const chunk of stream as AsyncIterable<Buffer>) {
        parser.write(decoder.decode(chunk, { stream: true }));
        checksum = crc32(chunk, checksum);
        await pace();
      }
      parser.close();
      // yauzl does not check it, and a flipped bit can make another valid password.
      if (checksum !== part.crc32) throw damagedWorkbook();
    } catch (error) {
      throw explain(error);
    }
  }
}

function createParser(visitor: XmlVisitor): SaxesParser {
  const parser = new SaxesParser();
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  let depth = 0;
  let attributeCount = 0;
  parser.on('attribute', () => {
    if (++attributeCount > MAX_ATTRIBUTES) throw tooManyAttributes();
  });
  parser.on('opentag', ({ name, attributes }) => {
    attributeCount = 0;
    if (++depth > MAX_DEPTH) throw damagedWorkbook();
    visitor.open?.(local(name), attributes);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    visitor.close?.(local(name));
  });
  parser.on('text', (text) => visitor.text?.(text));
  parser.on('cdata', (text) => visitor.text?.(text));
  return parser;
}
