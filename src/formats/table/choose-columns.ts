import { valuesOf } from '../../spreadsheet/headers/columns.js';
import { simplify } from '../../spreadsheet/headers/simplify.js';
import type { TableRow } from '../../spreadsheet/table.js';
import { isEap } from '../../wifi/network.js';
import { MIN_PASSPHRASE_BYTES } from '../../wifi/rules.js';
import type { ImportColumn, ImportField } from '../source.js';
import {
  matchHeader,
  mayBearOnSecurity,
  saysLabel,
  saysSharedKey,
  saysVisible,
  STRENGTH,
} from './aliases.js';
import { readSecurity, readVisible } from './words.js';

const SAMPLE_VALUES = 200;
const MAC_ADDRESS = /^(?:[0-9a-f]{2}[:. -]?){6}/i;
const OF_A_CLIENT = /vlan|^(?:client|device|bound|bind)?mac(?:addr(?:ess)?(?:es)?)?$/;

/** The free columns whose headers name `field` most strongly, and whose cells do not belie them. */
export function bestColumns(
  field: ImportField,
  columns: readonly ImportColumn[],
  body: readonly TableRow[],
): number[] {
  const strengths = columns.map(({ field: taken, header }, index) => {
    const match = taken ? undefined : matchHeader(header);
    return match?.field === field && fits(field, index, columns, body) ? match.strength : 0;
  });
  const best = Math.max(STRENGTH.lastResort, ...strengths);
  const tied = strengths.flatMap((strength, index) => (strength === best ? [index] : []));
  if (tied.length < 2) return tied;
  if (field === 'security') {
    const words = tied.map((index) => simplify(columns[index]?.header ?? ''));
    // A controller's "encryptionMode" only qualifies its "authMode", and says "wpa" beside 802.1X too.
    const isQualifier = (place: number): boolean =>
      words[place] === 'encryptionmode' && words.includes('authmode');
    return settleSecurity(
      tied.filter((_, place) => !isQualifier(place)),
      body,
    );
  }
  const secrets = tied.filter((index) => field !== 'password' || !isLabel(index, columns, body));
  return secrets.length > 0 ? secrets : tied;
}

/** In a list of per-user keys, a bare "Name" labels the key. These columns give such a list away. */
export function findKeyListSign(
  ssidHeader: string,
  columns: readonly ImportColumn[],
  body: readonly TableRow[],
): ImportColumn | undefined {
  if (!saysLabel(ssidHeader)) return undefined;
  return columns.find(
    ({ field, header }, index) =>
      OF_A_CLIENT.test(simplify(header)) && (!field || valuesOf(index, body).length === 0),
  );
}

function fits(
  field: ImportField,
  index: number,
  columns: readonly ImportColumn[],
  body: readonly TableRow[],
): boolean {
  const header = columns[index]?.header ?? '';
  switch (field) {
    case 'security':
      // "Type" may as well be the type of building.
      return (
        !/(?:^|\.)\W*type\W*$/i.test(header) ||
        mayBearOnSecurity(header) ||
        valuesOf(index, body).some(readSecurity)
      );
    case 'hidden': {
      // And "Broadcast" an IP address.
      const values = saysVisible(header) ? valuesOf(index, body) : undefined;
      return values?.some((value) => readVisible(value) !== undefined) ?? true;
    }
    case 'mac':
      return !valuesOf(index, body).some((value) => MAC_ADDRESS.test(value));
    case 'identity':
      return matchHeader(header)?.strength !== STRENGTH.vague || mayHoldEap(columns, body);
    default:
      return true;
  }
}

/** Beside a password, a bare "Key" may be the row's own name, as in a database. */
function isLabel(
  index: number,
  columns: readonly ImportColumn[],
  body: readonly TableRow[],
): boolean {
  return (
    simplify(columns[index]?.header ?? '') === 'key' &&
    (index < columns.findIndex(({ field }) => field === 'ssid') ||
      columns.some(({ header }) => OF_A_CLIENT.test(simplify(header))) ||
      valuesOf(index, body).every((value) => value.length < MIN_PASSPHRASE_BYTES))
  );
}

/** Otherwise a "User name" is the tenant's, and no EAP identity. */
function mayHoldEap(columns: readonly ImportColumn[], body: readonly TableRow[]): boolean {
  const security = columns.findIndex(({ field }) => field === 'security');
  if (security >= 0) return valuesOf(security, body).some((value) => isEap(readSecurity(value)));
  return !columns.some(({ field, header }) => field === 'password' && saysSharedKey(header));
}

/** Windows lists "Authentication" beside "Encryption", which holds a cipher such as AES. */
function settleSecurity(tied: number[], body: readonly TableRow[]): number[] {
  const readable = tied.filter((index) =>
    valuesOf(index, body).some((value) => !/^none$/i.test(value) && readSecurity(value)),
  );
  const [first] = readable;
  if (first === undefined) return tied;
  const agree = body.slice(0, SAMPLE_VALUES).every(({ cells }) => {
    const [one, ...others] = readable.map((index) => readSecurity(cells[index] ?? ''));
    return others.every((other) => other === undefined || other === one);
  });
  return agree ? [first] : readable;
}
