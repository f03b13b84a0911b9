import { nameSome } from '../../common/text.js';
import { reportToCsv } from '../../spreadsheet/report-csv.js';
import { startsFormula, wouldBeRetyped } from '../../spreadsheet/write-csv.js';
import { shownAs, type TabletView } from '../tablet.view.js';

const yesNo = (value: boolean): string => (value ? 'yes' : 'no');

const COLUMNS: Record<string, (tablet: TabletView) => string | number | null> = {
  serial: ({ id }) => id,
  name: ({ name }) => name,
  groups: ({ groups }) => groups.join(', '),
  wifi_mac: ({ wifiMac }) => wifiMac,
  model: ({ model }) => model,
  android: ({ release }) => release,
  battery: ({ battery }) => battery,
  root: ({ root }) => root && yesNo(root !== 'none'),
  state: shownAs,
  attached: ({ attached }) => yesNo(attached),
  last_seen: ({ seenAt }) => seenAt,
  out_of_date_since: ({ outOfDateSince }) => outOfDateSince,
  note: ({ note }) => note,
  lifecycle: ({ lifecycle }) => lifecycle,
};

export const INVENTORY_HEADER = Object.keys(COLUMNS);

/** What an import reads back. The rest, the MAC address above all, is for other programs. */
const IMPORTED = ['serial', 'name', 'groups', 'note'];

function needsEscape(cell: string): boolean {
  const text = cell.replace(/^'+/, '');
  // With nothing to vouch for it, a further line that has separators passes for a swallowed row.
  return startsFormula(text) || wouldBeRetyped(text) || /\n.*[,;\t|]/s.test(text);
}

/** Whether an apostrophe that begins a cell is the one with which an export keeps it as text. */
export function isEscaped(cell: string): boolean {
  return cell.startsWith("'") && needsEscape(cell);
}

const hasSerial = ({ id, serial }: TabletView): boolean => id === serial;

/** What an allow-list made from the export would lack. */
export function inventoryGaps(tablets: readonly TabletView[]): string[] {
  const ids = (some: TabletView[]): string => nameSome(some.map(({ id }) => id));
  const leftOut = tablets.filter((tablet) => !hasSerial(tablet));
  const withoutMac = tablets.filter((tablet) => hasSerial(tablet) && !tablet.wifiMac);
  return [
    leftOut.length > 0 &&
      `Left out, because the serial is not known yet: ${ids(leftOut)}. Audit them.`,
    withoutMac.length > 0 &&
      `No Wi-Fi MAC address is known for ${ids(withoutMac)}. Audit them with Wi-Fi on.`,
  ].filter((gap) => gap !== false);
}

/** One row for each tablet whose serial is known. */
export function inventoryCsv(tablets: readonly TabletView[]): Buffer {
  const rows = tablets.filter(hasSerial).map((tablet) =>
    Object.entries(COLUMNS).map(([column, read]) => {
      const cell = String(read(tablet) ?? '');
      return IMPORTED.includes(column) && needsEscape(cell) ? `'${cell}` : cell;
    }),
  );
  return reportToCsv(INVENTORY_HEADER, rows);
}
