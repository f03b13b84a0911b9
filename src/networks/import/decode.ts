import { isUtf8 } from 'node:buffer';
import { createPacer } from '../../common/pacing.js';
import { wrongFormat } from './problems.js';

const CHUNK_BYTES = 64 * 1024;
const UTF8_BOM = 'efbbbf';
const DOS_END_OF_FILE = 0x1a;
const WIDE_BOMS = {
  fffe0000: 'utf-32le',
  '0000feff': 'utf-32be',
  fffe: 'utf-16le',
  feff: 'utf-16be',
};

/** Drops a byte-order mark, and turns UTF-16 into UTF-8: PowerShell's `>` writes any file so. */
export async function unwrapUnicode(bytes: Buffer): Promise<Buffer> {
  if (startsWith(bytes, UTF8_BOM) && !isUtf8(bytes)) {
    throw wrongFormat(
      'The file is marked as UTF-8, but part of it is in another encoding. Open it, check the accented letters, and save it as UTF-8.',
    );
  }
  const wide = wideEncoding(bytes);
  let plain = wide ? await transcode(bytes, wide) : bytes;
  while (startsWith(plain, UTF8_BOM)) plain = plain.subarray(UTF8_BOM.length / 2);
  return plain;
}

/** `assumed` says that the text was not UTF-8, and was read as windows-1252. */
export async function decodeToUtf8(bytes: Buffer): Promise<{ utf8: Buffer; assumed: boolean }> {
  if (bytes.includes(0)) {
    throw wrongFormat(
      'The file is not text, or is damaged by a NUL character. Give a CSV, an .xlsx workbook, a wpa_supplicant.conf or a WifiConfigStore.xml.',
    );
  }
  const text = bytes.at(-1) === DOS_END_OF_FILE ? bytes.subarray(0, -1) : bytes;
  const assumed = !isUtf8(text);
  return { utf8: assumed ? await transcode(text, 'windows-1252') : text, assumed };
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

async function transcode(bytes: Buffer, encoding: string): Promise<Buffer> {
  const { default: iconv } = await import('iconv-lite');
  const [decoder, encoder] = [iconv.getDecoder(encoding), iconv.getEncoder('utf8')];
  const pace = createPacer();
  const chunks: Buffer[] = [];
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    chunks.push(encoder.write(decoder.write(bytes.subarray(start, start + CHUNK_BYTES))));
    await pace();
  }
  return Buffer.concat([...chunks, encoder.write(decoder.end() ?? '')]);
}
