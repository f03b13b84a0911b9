import { findLayout, type Layout, type LayoutOptions } from '../../spreadsheet/headers/layout.js';
import { HEADER_SEARCH_ROWS } from '../../spreadsheet/limits.js';
import { isFilled, type Table } from '../../spreadsheet/table.js';
import { FIELD_NAMES, IMPORT_FIELDS } from '../fields.js';
import type { ImportField } from '../source.js';
import { saysHex } from './aliases.js';
import { saysOpposite } from './polarity.js';
import { findQualifiers, type Qualifiers } from './qualifiers.js';
import { NETWORK_COLUMNS } from './vocabulary.js';
import { readsLikeSecurity } from './words.js';

/** The columns of a list of networks, and what their headers and values say beyond the fields. */
export interface NetworkLayout extends Layout<ImportField> {
  /** The fields whose column says the opposite, as "Visible" and "Disable auto-join" do. */
  inverted: ImportField[];
  /** The header is that of our own export, whose passwords are all real. */
  isExport: boolean;
  /** The password's header says that it is in hex. */
  listsHexKeys: boolean;
  /** The password's column is mostly words such as WPA2-PSK. */
  listsSecurities: boolean;
  qualifiers: Qualifiers;
}

const ALWAYS_EXPORTED = IMPORT_FIELDS.slice(0, IMPORT_FIELDS.indexOf('domain') + 1);

export function findNetworkLayout(table: Table, options: LayoutOptions): NetworkLayout {
  const layout = findLayout(table, NETWORK_COLUMNS, options);
  const { header, body, columns, positions } = layout;
  const headerOf = (field: ImportField): string =>
    columns[positions.get(field) ?? -1]?.header ?? '';
  const passwords = body
    .slice(0, HEADER_SEARCH_ROWS)
    .map(({ cells }) => cells[positions.get('password') ?? -1])
    .filter(isFilled);
  const words = passwords.filter(readsLikeSecurity).length;
  return {
    ...layout,
    inverted: IMPORT_FIELDS.filter((field) => saysOpposite(field, headerOf(field))),
    isExport: ALWAYS_EXPORTED.every(
      (field, index) => header?.row.cells[index] === FIELD_NAMES[field],
    ),
    listsHexKeys: saysHex(headerOf('password')),
    listsSecurities: words > 1 && words >= passwords.length / 2,
    qualifiers: findQualifiers(columns, table.keys !== undefined),
  };
}
