import { readTable } from '../csv/read-table.js';
import { decodeToUtf8 } from '../decode.js';
import type { ImportFormat } from '../import.types.js';
import { sourceFromTable } from '../table/table-source.js';

const ASSUMED_ENCODING =
  'The file is not UTF-8, so it was read as windows-1252. Check names and passwords with accents, or save it as CSV UTF-8.';

export const csvFormat: Pick<ImportFormat, 'read'> = {
  async read(bytes, { map = {} }) {
    const { utf8, assumed } = await decodeToUtf8(bytes);
    const source = await sourceFromTable(await readTable(utf8, map), map, 'csv');
    if (assumed) source.warnings.unshift({ message: ASSUMED_ENCODING });
    return source;
  },
};
