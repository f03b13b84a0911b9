import { WifleetError } from '../../common/errors.js';
import type { ColumnMap } from '../../spreadsheet/headers/column-map.js';
import { simplify } from '../../spreadsheet/headers/simplify.js';
import { columnIndex } from '../../spreadsheet/table.js';
import { FIELD_NAMES, IMPORT_FIELDS } from '../fields.js';
import type { ImportField } from '../source.js';

/** Where the admin says a field is: at a position, under a header, or nowhere (''). */
export type Choices = Map<ImportField, number | string>;

/** Letters or a number are a position only if the table has such a column: "PW" is a header. */
export function readChoices(map: ColumnMap, columnCount: number): Choices {
  const choices: Choices = new Map();
  for (const [name, value] of Object.entries(map)) {
    const field = IMPORT_FIELDS.find((known) => simplify(known) === simplify(name));
    if (!field) {
      const fields = Object.values(FIELD_NAMES).join(', ');
      const message = `The column map names "${name}", which is not a field. Write field=Header, with one of: ${fields}.`;
      throw new WifleetError('INVALID_INPUT', message);
    }
    const target = value.trim();
    const position = /^[a-z]{1,2}$/i.test(target) ? columnIndex(target) : Number(target) - 1;
    const exists = Number.isInteger(position) && position >= 0 && position < columnCount;
    choices.set(field, exists ? position : target);
  }
  return choices;
}
