import { type ImportProblem, listed, rowList } from '../spreadsheet/problems.js';
import { MAX_SSID_BYTES } from '../wifi/rules.js';
import { type Ssid, ssidLabel } from '../wifi/ssid.js';
import type { Place } from './source.js';

/** `text` goes on from the entry's name. A name too long for an SSID may have run into a secret. */
export function entryProblem(
  code: string,
  row: number,
  ssid: Ssid | undefined,
  text: string,
): ImportProblem {
  const name = ssid && ssid.length / 2 <= MAX_SSID_BYTES && ssidLabel(ssid);
  return name
    ? { code, row, name, message: `Entry ${row}, "${name}", ${text}` }
    : { code, row, message: `Entry ${row} ${text}` };
}

/** "rows 2 and 5", or with several files "a.xml (entry 1) and b.csv (row 2)". */
export function placeList(places: readonly (Place & { entry?: object })[]): string {
  const noun = (place: (typeof places)[number]): string => (place.entry ? 'entry' : 'row');
  if (places.some(({ file }) => file !== undefined)) {
    return listed(
      places.map(
        (place) => `${place.file ?? ''}${place.row > 0 ? ` (${noun(place)} ${place.row})` : ''}`,
      ),
    );
  }
  const rows = places.map(({ row }) => row);
  return places[0]?.entry ? `entries ${listed(rows)}` : rowList(rows);
}
