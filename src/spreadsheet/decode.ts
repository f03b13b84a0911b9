import { isAscii, isUtf8 } from 'node:buffer';
import type { Cure } from '../common/cures.js';
import { type Warning, WifleetError } from '../common/errors.js';
import { createPacer } from '../common/pacing.js';
import { looksWestern } from './code-page.js';
import { wrongFormat } from './problems.js';

export interface Decoded {
  /** UTF-8 with no byte-order mark. */
  bytes: Buffer;
  warnings: Warning[];
}

const CHUNK_BYTES = 64 * 1024;
const HEAD_BYTES = 256 * 1024;
const UTF8_BOM = 'efbbbf';
const DOS_END_OF_FILE = 0x1a;
const WIDE_BOMS = {
  fffe0000: 'utf-32le',
  '0000feff': 'utf-32be',
  fffe: 'utf-16le',
  feff: 'utf-16be',
};
const XML_DECLARATION = /^\s*<\?xml[^>]*\sencoding\s*=\s*["'](?!utf)([\w.:-]{1,40})["']/i;
const CHOOSE: Cure = { code: 'choose-encoding' };
const ASSUMED: Warning = {
  code: 'doubtful-encoding',
  message:
    'The file is not UTF-8, so it was read as windows-1252. Check the text with accents. If it is wrong, save the file as UTF-8.',
  cure: CHOOSE,
};
const OTHER_CODE_PAGE =
  'The file is not UTF-8, and does not look like Western European text. Save it as UTF-8.';

/** The start of a file, one character to a byte. */
export function headOf(bytes: Buffer): string {
  return bytes.toString('latin1', 0, HEAD_BYTES);
}

/**
 * Obeys a byte-order mark, or else the encoding that the admin named. Other bytes are left as they
 * are. PowerShell's `>` writes any file as UTF-16.
 */
export async function decodeKnown(file: Buffer, named: string | undefined): Promise<Decoded> {
  if (named !== undefined && !(await isEncoding(named))) throw unknownEncoding(named);
  const hasUtf8Mark = startsWith(file, UTF8_BOM);
  if (hasUtf8Mark && !isUtf8(file)) {
    throw wrongFormat(
      'The file is marked as UTF-8, but part of it is in another encoding. Open it, check the accented letters, and save it as UTF-8.',
    );
  }
  const marked = hasUtf8Mark ? 'utf-8' : wideEncoding(file);
  const encoding = marked ?? named;
  let bytes = encoding && !hasUtf8Mark ? await transcode(file, encoding) : file;
  while (startsWith(bytes, UTF8_BOM)) bytes = bytes.subarray(UTF8_BOM.length / 2);
  const isDoubtful = !marked && isUtf8(file) && !isAscii(file) && !bytes.equals(file);
  const message = `The file was read as ${named ?? ''}, but looks like UTF-8. Check names and passwords outside ASCII.`;
  return { bytes, warnings: isDoubtful ? [{ code: 'doubtful-encoding', message }] : [] };
}

/** Text that is not UTF-8 is read as its XML declaration says, or as windows-1252 if it looks so. */
export async function decodeUnknown(file: Buffer): Promise<Decoded> {
  if (file.includes(0)) {
    throw wrongFormat(
      'The file is not text, or is damaged by a NUL character. Save the list as CSV UTF-8 or as .xlsx, or export it again.',
    );
  }
  const text = file.at(-1) === DOS_END_OF_FILE ? file.subarray(0, -1) : file;
  if (isUtf8(text)) return { bytes: text, warnings: [] };
  const declared = XML_DECLARATION.exec(text.toString('latin1', 0, 1024))?.[1];
  if (declared && (await isEncoding(declared))) {
    return { bytes: await transcode(text, declared), warnings: [] };
  }
  const bytes = await transcode(text, 'windows-1252', (part) => {
    if (!looksWestern(part))
      throw wrongFormat(OTHER_CODE_PAGE, { ...CHOOSE, value: 'windows-1251' });
  });
  return { bytes, warnings: [ASSUMED] };
}

function startsWith(bytes: Buffer, hex: string): boolean {
  return bytes.toString('hex', 0, hex.length / 2) === hex;
}

function wideEncoding(bytes: Buffer): string | undefined {
  const marked = Object.entries(WIDE_BOMS).find(([bom]) => startsWith(bytes, bom));
  if (marked) return marked[1];
  // With no mark, UTF-16 shows in the zero half of each ASCII character.
  const head = bytes.subarray(0, 1024);
  const [even = 0, odd = 0] = [0, 1].map(
    (side) => head.filter((byte, index) => byte === 0 && index % 2 === side).length,
  );
  const isWide = Math.max(even, odd) > head.length / 4 && Math.min(even, odd) < head.length / 50;
  if (!isWide) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

async function isEncoding(name: string): Promise<boolean> {
  const { default: iconv } = await import('iconv-lite');
  // The library also knows these, which are no encodings of text.
  return iconv.encodingExists(name) && !/hex|base64|^_/i.test(name);
}

function unknownEncoding(name: string): WifleetError {
  const message = `The encoding "${name}" is not known. Give one such as utf-8, windows-1250, windows-1251, gbk, big5, shift_jis or euc-kr.`;
  return new WifleetError('INVALID_INPUT', message);
}

async function transcode(
  bytes: Buffer,
  encoding: string,
  check = (part: string): void => refuseLosses(part, encoding),
): Promise<Buffer> {
  const { default: iconv } = await import('iconv-lite');
  const [decoder, encoder] = [iconv.getDecoder(encoding), iconv.getEncoder('utf8')];
  const pace = createPacer();
  const chunks: Buffer[] = [];
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    const end = start + CHUNK_BYTES;
    const part =
      decoder.write(bytes.subarray(start, end)) + (end < bytes.length ? '' : (decoder.end() ?? ''));
    check(part);
    chunks.push(encoder.write(part));
    await pace();
  }
  return Buffer.concat(chunks);
}

function refuseLosses(part: string, encoding: string): void {
  // UTF-16 can carry this character as text, and then the cell that holds it is named.
  if (!part.includes('\ufffd') || /^utf-?(?:16|32)/i.test(encoding)) return;
  throw wrongFormat(`Part of the file is not ${encoding}. Save it as UTF-8.`, CHOOSE);
}
