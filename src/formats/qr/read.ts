import { linesOf } from '../../spreadsheet/chunks.js';
import { isEap, needsPassword } from '../../wifi/network.js';
import { toSsid } from '../../wifi/ssid.js';
import { readEap } from '../entries/eap.js';
import {
  type Entry,
  type LeftOut,
  type Settings,
  openNetwork,
  sourceFromEntries,
  withSettings,
} from '../entries/entry.js';
import type { ImportSource } from '../source.js';
import { readFlag, readSecurity } from '../table/words.js';
import { SCANNER_HISTORY } from './scanner-history.js';

type Fields = ReadonlyMap<string, string>;

/** No QR code holds more. */
const LONGEST_CODE = 4296;
const CODE = /^(?:QR-Code:)?WIFI:(.*)$/is;
const FIELD = /^\s*(T|S|P|H|E|A|I|PH2|R|K):(.*)$/is;
/** Android passes over these, as later versions of the format may add some. */
const UNKNOWN_FIELD = /^\s*[A-Z][A-Z\d]{0,2}:/;
/** Scanners that act as keyboards put these around a code. */
const FRAMING = /^[\s\p{Cc}]+|(?<=;)[\s\p{Cc}\p{Cf}]+$/gu;
const RUN_TOGETHER = 'it has no password (P:), or lacks the semicolon before it. Check its text.';
const BROKEN =
  'a part of it is no field, or comes twice. A semicolon or a backslash in a value needs a backslash before it.';

/** The text of Wi-Fi QR codes, one to a line, as ZXing and the WPA3 specification define it. */
export function readQrCodes(bytes: Buffer): Promise<ImportSource> {
  return sourceFromEntries(entriesOf(bytes.toString()), 'qr');
}

function* entriesOf(text: string): Generator<Entry> {
  for (const written of linesOf(text)) {
    const line = written.length > 2 * LONGEST_CODE ? written : written.replace(FRAMING, '').trim();
    if (!line || line.startsWith('#')) continue;
    // A spreadsheet that saves a column of codes puts each between quotes.
    const isQuoted = line.startsWith('"') && line.endsWith('"');
    const body = CODE.exec(isQuoted ? line.slice(1, -1).replaceAll('""', '"') : line)?.[1];
    yield body === undefined || body.length > LONGEST_CODE
      ? { ssid: undefined, leftOut: 'it is not the text of a code, which begins with WIFI:' }
      : readCode(body);
  }
}

function readCode(body: string): Entry {
  if (/;;"?[,\t]/.test(body))
    return { ssid: undefined, leftOut: `it is a row of ${SCANNER_HISTORY}` };
  const parts = (body.match(/(?:\\.|[^;\\])+/gs) ?? []).filter((part) => part.trim());
  const fields = new Map<string, string>();
  const known = parts.filter((part) => FIELD.test(part) || !UNKNOWN_FIELD.test(part));
  for (const part of known) {
    const [, key = '', value = ''] = FIELD.exec(part) ?? [];
    // Passing over a stray part would cut a password short, and a name may have run into one.
    if (!key || fields.has(key.toUpperCase())) return { ssid: undefined, leftOut: BROKEN };
    fields.set(key.toUpperCase(), value);
  }
  // Only the WPA3 specification has these two fields, and only it encodes with percent signs.
  const isPercentEncoded = fields.has('R') || fields.has('K');
  const values: Fields = new Map(
    [...fields].map(([key, value]) => [key, decode(value, isPercentEncoded)]),
  );
  // The name may then have run into the password, so no message can quote it.
  if (!values.get('P') && mayHavePassword(values))
    return { ssid: undefined, leftOut: RUN_TOGETHER };
  const hidden = values.get('H');
  const settings = withSettings(
    readQrSecurity(values),
    { hidden: hidden ? readFlag(hidden) : undefined },
    known.length < parts.length &&
      'has an unknown field, which is ignored. If that is part of a name or a password, put a backslash before its semicolon.',
    !body.endsWith(';') && 'lacks its last semicolons. Check that it is not cut short.',
    !isPercentEncoded &&
      /%(?:[23][\dA-F]|40|5C|[C-F][\dA-F]%[89AB][\dA-F])/i.test(body) &&
      'has what may be percent-encoding, which is kept as it is.',
  );
  return { ssid: toSsid(values.get('S') ?? ''), ...settings };
}

function mayHavePassword(fields: Fields): boolean {
  const security = readSecurity(fields.get('T') ?? '');
  const hasRunOn = /P:.{5}/s.test(fields.get('S') ?? '');
  // An EAP code often leaves its login to the user.
  if (isEap(security) || fields.get('E')) return hasRunOn;
  return security ? needsPassword(security) : hasRunOn;
}

/** Quotes around a value only say that it is text, and not hex. */
function decode(value: string, isPercentEncoded: boolean): string {
  const bare = /^"((?:\\.|[^\\])*)"$/s.exec(value)?.[1] ?? value;
  const text = bare.replace(/\\([^\p{L}\p{N}])/gu, '$1');
  if (!isPercentEncoded) return text;
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) =>
    Buffer.from(run.replaceAll('%', ''), 'hex').toString(),
  );
}

function readQrSecurity(fields: Fields): Settings | LeftOut {
  const [type, password] = [fields.get('T')?.trim(), fields.get('P')];
  const implied = password ? 'wpa2' : 'open';
  const security = type ? readSecurity(type) : implied;
  if (!security) return { leftOut: 'its type (T:) is unknown.' };
  if (security === 'eap' || security === 'eap-wpa3' || fields.get('E')) {
    return readEap({
      isWpa3: security === 'eap-wpa3',
      methods: [fields.get('E')],
      inner: fields.get('PH2'),
      identity: fields.get('I'),
      password,
      anonymousIdentity: fields.get('A'),
      serverNames: [],
      trust: {},
    });
  }
  if (security === 'open' || security === 'owe') return openNetwork(security, password);
  // The lowest bit of R says that the network does not offer WPA2 any more.
  const isOnlyWpa3 = security === 'wpa2' && parseInt(fields.get('R') ?? '0', 16) % 2 === 1;
  return { patch: { security: isOnlyWpa3 ? 'wpa3' : security, password } };
}
