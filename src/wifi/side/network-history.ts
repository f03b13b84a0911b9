// networkHistory.txt: what Android 5 to 7 remember of each network (WifiNetworkHistory).
import type { StoredNetwork } from '../store-document.js';
import { permanentVerdict } from '../verdict.js';
import { javaBytes, JavaReader } from './java-data.js';

/** A record has `bssid` only on Android 7, where it is `undefined` for any access point. */
export type History = Pick<
  StoredNetwork,
  'disabled' | 'disabledReason' | 'everConnected' | 'bssid'
>;

export interface HistoryChange {
  key: string;
  /** Its past joins are forgotten, as well as its verdict and its pin to an access point. */
  clearsEvidence: boolean;
}

export interface NetworkHistory {
  historyOf(key: string): History | undefined;
  /** The bytes of the edited file. Every other line stays as it is. */
  edit(changes: readonly HistoryChange[]): Buffer;
}

interface Line {
  name: string;
  value: string;
  start: number;
  end: number;
}

const SEPARATOR = ':  ';
const NO_VERDICT = new Map([
  ['NETWORK_SELECTION_STATUS', '0'],
  ['NETWORK_SELECTION_DISABLE_REASON', '0'],
  ['CONFIG_BSSID', 'null'],
  // Android 5 and 6, which would give up again at the next failure if the counts stayed.
  ['AUTO_JOIN_STATUS', '0'],
  ['SUP_DIS_REASON', '0'],
  ['CONNECT_FAILURES', '0'],
  ['AUTH_FAILURES', '0'],
  ['IP_CONFIG_FAILURES', '0'],
]);
const NO_EVIDENCE = new Map([
  ...NO_VERDICT,
  ['HAS_EVER_CONNECTED', 'false'],
  ['VALIDATED_INTERNET_ACCESS', 'false'],
  ['NUM_ASSOCIATION', '0'],
]);

const PERMANENTLY_DISABLED = '2';
/** By number, from 1. Vendors add their own after these. */
const SELECTION_REASONS = [
  ...['BAD_LINK', 'ASSOCIATION_REJECTION', 'AUTHENTICATION_FAILURE', 'DHCP_FAILURE', 'DNS_FAILURE'],
  ...['TLS_VERSION', 'AUTHENTICATION_NO_CREDENTIALS', 'NO_INTERNET', 'BY_WIFI_MANAGER'],
];
const AUTO_JOIN_REASONS = new Map([
  ['128', 'AUTO_JOIN_DISABLED_ON_AUTH_FAILURE'],
  ['160', 'AUTO_JOIN_DISABLED_NO_CREDENTIALS'],
  ['161', 'AUTO_JOIN_DISABLED_USER_ACTION'],
]);
/** Status 128 is also given for these. */
const SUPPLICANT_REASONS = new Map([
  ['1', 'DISABLED_DNS_FAILURE'],
  ['2', 'DISABLED_DHCP_FAILURE'],
  ['4', 'DISABLED_ASSOCIATION_REJECT'],
]);

export function parseNetworkHistory(bytes: Buffer): NetworkHistory {
  const records = readRecords(bytes);
  return {
    historyOf: (key) => {
      const lines = records.get(key);
      return lines && historyIn(new Map(lines.map(({ name, value }) => [name, value])));
    },
    edit: (changes) => {
      const edits = new Map<Line, string>();
      for (const { key, clearsEvidence } of changes) {
        for (const line of records.get(key) ?? []) {
          const value = (clearsEvidence ? NO_EVIDENCE : NO_VERDICT).get(line.name);
          if (value !== undefined && value !== line.value) edits.set(line, value);
        }
      }
      return spliced(bytes, edits);
    },
  };
}

/** The lines that we read or clear, by config key. */
function readRecords(bytes: Buffer): Map<string, Line[]> {
  const reader = new JavaReader(bytes, 'networkHistory.txt');
  const records = new Map<string, Line[]>();
  let lines: Line[] = [];
  while (!reader.atEnd) {
    const start = reader.offset;
    const text = reader.string();
    const split = text.indexOf(SEPARATOR);
    if (split < 0 || !text.endsWith('\n')) continue;
    const [name, value] = [text.slice(0, split), text.slice(split + SEPARATOR.length, -1)];
    if (name === 'CONFIG') records.set(value, (lines = records.get(value) ?? []));
    else if (NO_EVIDENCE.has(name)) lines.push({ name, value, start, end: reader.offset });
  }
  return records;
}

function historyIn(values: Map<string, string>): History {
  const reason = permanentReason(values);
  const bssid = values.get('CONFIG_BSSID');
  return {
    ...(reason ? permanentVerdict(reason) : { disabled: false }),
    ...(values.get('HAS_EVER_CONNECTED') === 'true' && { everConnected: true }),
    ...(bssid !== undefined && { bssid: bssid.includes(':') ? bssid : undefined }),
  };
}

function permanentReason(values: Map<string, string>): string | undefined {
  const text = (name: string): string => values.get(name) ?? '';
  if (text('NETWORK_SELECTION_STATUS') === PERMANENTLY_DISABLED) {
    const number = Number(text('NETWORK_SELECTION_DISABLE_REASON'));
    return `NETWORK_SELECTION_DISABLED_${SELECTION_REASONS[number - 1] ?? number}`;
  }
  const status = text('AUTO_JOIN_STATUS');
  const cause = status === '128' ? SUPPLICANT_REASONS.get(text('SUP_DIS_REASON')) : undefined;
  return cause ?? AUTO_JOIN_REASONS.get(status);
}

function spliced(bytes: Buffer, edits: Map<Line, string>): Buffer {
  const parts: Buffer[] = [];
  let copied = 0;
  for (const [{ name, start, end }, value] of [...edits].sort(([a], [b]) => a.start - b.start)) {
    parts.push(bytes.subarray(copied, start), javaBytes(`${name}${SEPARATOR}${value}\n`));
    copied = end;
  }
  return Buffer.concat([...parts, bytes.subarray(copied)]);
}
