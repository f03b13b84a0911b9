import type { Cure } from '../../common/cures.js';
import { columnList, columnName } from '../../spreadsheet/headers/columns.js';
import { ignoredColumns } from '../../spreadsheet/headers/layout.js';
import type { ImportProblem } from '../../spreadsheet/problems.js';
import type { TableRow } from '../../spreadsheet/table.js';
import { FIELD_NAMES } from '../fields.js';
import { mayBearOnSecurity } from './aliases.js';
import type { NetworkLayout } from './layout.js';
import { isNegated } from './polarity.js';

/** What the admin should know of how the columns were read. `rows` are those that were. */
export function columnWarnings(layout: NetworkLayout, rows: readonly TableRow[]): ImportProblem[] {
  const { header, body, columns, positions, inverted, qualifiers } = layout;
  const [first] = body;
  if (!first) {
    const message = 'The file has a header and no networks. Check that it has kept its line ends.';
    return [{ code: 'no-networks', message }];
  }
  const { switches, versions, wpa3, transition } = qualifiers;
  const heeded = [...switches.map(({ position }) => position), ...versions, ...wpa3, ...transition];
  const ignored = ignoredColumns(layout, rows).filter(
    (column) => !heeded.includes(columns.indexOf(column)),
  );
  const weighty = ignored.filter((column) => mayBearOnSecurity(column.header));
  const others = ignored.filter((column) => !weighty.includes(column));
  const cure: Cure = { code: 'choose-column' };
  const warnings: (ImportProblem | false | null)[] = [
    !positions.has('password') &&
      ignored.length > 0 && {
        code: 'no-password-column',
        message: 'No column is read as the password, so no password is imported or changed.',
        cure: { ...cure, field: 'password' },
      },
    !header && {
      code: 'no-header',
      message: `No header was found, so row ${first.number} is read as a network.`,
    },
    weighty.length > 0 && {
      code: 'ignored-security-columns',
      message: `Ignored ${columnList(weighty, Infinity)}, which may say how a network is secured or that it is hidden. Check the result.`,
      cure,
    },
    others.length > 0 && {
      code: 'ignored-columns',
      message: `Ignored ${columnList(others)}.`,
      cure,
    },
    ...columns.map(
      (column) =>
        column.field &&
        inverted.includes(column.field) &&
        isNegated(column.header) && {
          code: 'inverted-column',
          message: `Column ${columnName(column)} says the opposite of ${FIELD_NAMES[column.field]}, so its yes is read as no.`,
        },
    ),
  ];
  return warnings.filter((warning) => !!warning);
}
