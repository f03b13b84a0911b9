import { type Choices, namedAmong } from '../../spreadsheet/headers/column-map.js';
import { bestHeader, type Header } from '../../spreadsheet/headers/find-header.js';
import { isFilled, type TableRow } from '../../spreadsheet/table.js';
import type { ImportField } from '../source.js';
import { matchHeader, STRENGTH } from './aliases.js';

/**
 * The row near the top that reads most like a header. Its cells are shown to the admin, so a
 * network that happens to be called "WiFi", or whose password is "password", must not pass for one.
 */
export function findHeader(
  top: readonly TableRow[],
  choices: Choices<ImportField>,
): Header | undefined {
  const firstWide = top.find(({ cells }) => cells.filter(isFilled).length > 1);
  return bestHeader(top, (row) => {
    const score = scoreRow(row, choices, row === firstWide);
    return score > 0 && labelsItsOwnValues(row, top) ? 0 : score;
  });
}

/** As in "SSID,Flat 1,Password,…" over "SSID,Flat 2,Password,…". */
function labelsItsOwnValues({ cells }: TableRow, rows: readonly TableRow[]): boolean {
  const label = cells.findIndex((cell) => matchHeader(cell ?? '')?.field === 'password');
  return rows.some(({ cells: others }) => {
    const isLabel = (at: number): boolean => isFilled(cells[at]) && cells[at] === others[at];
    const isValue = (at: number): boolean =>
      isFilled(cells[at]) && isFilled(others[at]) && cells[at] !== others[at];
    return isLabel(label - 2) && isValue(label - 1) && isLabel(label);
  });
}

function scoreRow(
  { cells }: TableRow,
  choices: Choices<ImportField>,
  isFirstWide: boolean,
): number {
  const matches = cells.map((cell) => matchHeader(cell ?? ''));
  const named = namedAmong(cells, choices);
  const fields = new Set([...named, ...matches.flatMap((match) => (match ? [match.field] : []))]);
  const isSsid = (field: ImportField): boolean => field === 'ssid' || field === 'ssidHex';
  const surelySsid =
    named.some(isSsid) ||
    matches.some((match) => match && isSsid(match.field) && match.strength > STRENGTH.vague);
  const passwordAt = choices.get('password');
  const headsPassword =
    typeof passwordAt === 'number'
      ? matches[passwordAt]?.field === 'password'
      : fields.has('password');
  const isHeader =
    surelySsid ||
    (fields.has('ssid') && (headsPassword || fields.has('security'))) ||
    (isFirstWide && headsPassword && choices.has('ssid'));
  if (!isHeader) return 0;
  const isComment = cells[0]?.startsWith('#') ?? false;
  return fields.size + (surelySsid ? 1 : 0) - (isComment ? 0.5 : 0);
}
