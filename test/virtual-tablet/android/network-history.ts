// networkHistory.txt: WifiNetworkHistory on Android 7, WifiConfigStore before.
import type { Entry, Status } from './entry.js';
import { readUntilEnd, writeData } from './java-data.js';

type Fields = Record<string, string>;

const REASONS =
  'NONE BAD_LINK ASSOCIATION_REJECTION AUTHENTICATION_FAILURE DHCP_FAILURE DNS_FAILURE TLS_VERSION AUTHENTICATION_NO_CREDENTIALS NO_INTERNET BY_WIFI_MANAGER'.split(
    ' ',
  );
const OLD_REASONS =
  'NONE DNS_FAILURE DHCP_FAILURE AUTHENTICATION_FAILURE ASSOCIATION_REJECTION BY_WIFI_MANAGER'.split(
    ' ',
  );
const STATES = [undefined, 'temporary', 'permanent'] as const;

const numberOf = (names: string[], { reason = 'NONE' }: Status) =>
  Math.max(names.indexOf(reason), 0);

/** A status in the terms of Android 5 and 6. */
export function oldStatus(status: Status) {
  const permanent = status.reason === 'BY_WIFI_MANAGER' ? 161 : 160;
  const dhcp = status.reason === 'DHCP_FAILURE';
  return {
    autoJoinStatus: status.disabled ? { temporary: 128, permanent }[status.disabled] : 0,
    disableReason: numberOf(OLD_REASONS, status),
    authFailures: dhcp ? 0 : status.failures,
    ipFailures: dhcp ? status.failures : 0,
  };
}

/** Each record's fields, by its network's key. */
export function readHistory(bytes: Buffer): Map<string, Fields> {
  const records = new Map<string, Fields>();
  readUntilEnd(bytes, (data) => {
    for (let fields: Fields = {}; ;) {
      const [, name = '', value = ''] = /^(.*?) *:\s*(.*?)\s*$/s.exec(data.string()) ?? [];
      if (name === 'CONFIG') records.set(value, (fields = records.get(value) ?? {}));
      else fields[name] = value;
    }
  });
  return records;
}

function verdict(fields: Fields, api: number): Pick<Status, 'disabled' | 'reason'> {
  const number = (name: string) => Number(fields[name] ?? 0);
  const named = (names: string[], field: string) =>
    number(field) > 0 ? names[number(field)] : undefined;
  // Android 7 lifts a temporary verdict as it reads, and keeps its reason.
  if (api >= 24) {
    const disabled = number('NETWORK_SELECTION_STATUS') === 2 ? 'permanent' : undefined;
    return { disabled, reason: named(REASONS, 'NETWORK_SELECTION_DISABLE_REASON') };
  }
  const level = number('AUTO_JOIN_STATUS');
  return {
    disabled: STATES[level > 128 ? 2 : level === 128 ? 1 : 0],
    reason: named(OLD_REASONS, 'SUP_DIS_REASON'),
  };
}

export function withHistory<E extends Entry>(entry: E, fields: Fields | undefined, api: number): E {
  if (!fields) return entry;
  const status: Status = {
    ...verdict(fields, api),
    everConnected: fields.HAS_EVER_CONNECTED === 'true',
    validated: fields.VALIDATED_INTERNET_ACCESS === 'true',
    associations: Number(fields.NUM_ASSOCIATION ?? 0),
    noInternetReports: Number(fields.NO_INTERNET_ACCESS_REPORTS ?? 0),
    failures: Number(fields.AUTH_FAILURES ?? 0) + Number(fields.IP_CONFIG_FAILURES ?? 0),
  };
  const { CONFIG_BSSID: bssid = entry.options.bssid } = fields;
  return {
    ...entry,
    status,
    options: { ...entry.options, bssid: bssid === 'null' ? undefined : bssid },
  };
}

function fieldsOf({ configKey, shownSsid, options, priority, id, status }: Entry, api: number) {
  const old = oldStatus(status);
  const nougat = api >= 24;
  return {
    CONFIG: configKey,
    SSID: shownSsid,
    ...(nougat && { CONFIG_BSSID: options.bssid ?? 'null' }),
    PRIORITY: priority,
    ...(!nougat && {
      AUTO_JOIN_STATUS: old.autoJoinStatus,
      SUP_STATUS: status.disabled ? 1 : 2,
      SUP_DIS_REASON: old.disableReason,
    }),
    ID: id,
    SELF_ADDED: false,
    [`NO_INTERNET_ACCESS_REPORTS${api < 23 ? ' ' : ''}`]: status.noInternetReports,
    VALIDATED_INTERNET_ACCESS: status.validated,
    ...(!nougat && {
      CONNECT_FAILURES: 0,
      AUTH_FAILURES: old.authFailures,
      IP_CONFIG_FAILURES: old.ipFailures,
    }),
    NUM_ASSOCIATION: status.associations,
    CREATOR_UID_KEY: -1,
    ...(nougat && {
      SHARED: true,
      NETWORK_SELECTION_STATUS: STATES.indexOf(status.disabled),
      NETWORK_SELECTION_DISABLE_REASON: numberOf(REASONS, status),
      HAS_EVER_CONNECTED: status.everConnected,
    }),
  };
}

export function writeHistory(entries: Entry[], api: number): Buffer {
  return writeData(
    entries.flatMap((entry) => [
      ...Object.entries(fieldsOf(entry, api)).map(([name, value]) => `${name}:  ${value}\n`),
      ...'\n\n\n',
    ]),
  );
}
