import { WifleetError } from '../../common/errors.js';
import { unwrapUnicode } from './decode.js';
import { confFormat } from './formats/conf.js';
import { csvFormat } from './formats/csv.js';
import { foreignFormat } from './formats/foreign.js';
import { xlsxFormat } from './formats/xlsx.js';
import { xmlFormat } from './formats/xml.js';
import type { ImportFormat, ImportSource, ReadOptions } from './import.types.js';
import { MAX_IMPORT_BYTES } from './limits.js';
import { tooManyBytes } from './problems.js';

/** The first that recognises a file reads it. Whatever none of them knows is read as CSV. */
const FORMATS: ImportFormat[] = [xlsxFormat, xmlFormat, confFormat, foreignFormat];
const HEAD_BYTES = 256 * 1024;

/** Reads a file of any supported format, which is told by its content and never by its name. */
export async function readSource(bytes: Buffer, options: ReadOptions = {}): Promise<ImportSource> {
  if (bytes.length > MAX_IMPORT_BYTES) throw tooManyBytes('The file holds');
  if (bytes.length === 0) {
    throw new WifleetError('IMPORT_EMPTY', 'The file is empty. Check that it is the right one.');
  }
  const content = await unwrapUnicode(bytes);
  const head = content.toString('latin1', 0, HEAD_BYTES);
  const format = FORMATS.find((candidate) => candidate.recognises(head)) ?? csvFormat;
  return format.read(content, options);
}
