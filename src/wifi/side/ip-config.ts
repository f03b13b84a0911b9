// ipconfig.txt: the static addresses and proxies of Android 5 to 7 (IpConfigStore).
import type { NetworkOptions } from '../network.js';
import { parseProxy, type Proxy } from '../proxy.js';
import { proxyOptions } from '../store-options.js';
import { javaBytes, javaHash, JavaReader } from './java-data.js';

export type ProxyOptions = Pick<NetworkOptions, 'proxy' | 'proxyBypass'>;

export interface IpSettings {
  staticIp: boolean;
  /** Empty when there is no proxy. */
  options: ProxyOptions;
}

export interface IpChange {
  key: string;
  /** The key that the network had before its security changed. Its record moves with it. */
  oldKey?: string;
  /** Without a `proxy`, the record's own stays. */
  options?: ProxyOptions;
}

export interface IpConfig {
  settingsOf(key: string): IpSettings | undefined;
  /** The bytes of the edited file. Every field that no change names stays as it is. */
  edit(changes: readonly IpChange[], removedKeys?: readonly string[]): Buffer;
}

interface Field {
  tag: string;
  /** The first of its values. */
  value: string | number | undefined;
  bytes: Buffer;
}

const VERSION = 2;
const PROXY_TAGS = ['proxySettings', 'proxyHost', 'proxyPort', 'exclusionList', 'proxyPac'];
const STRING_TAGS = ['ipAssignment', 'dns', ...PROXY_TAGS];

/** A file that is empty holds no settings, as a missing one. */
export function parseIpConfig(bytes: Buffer): IpConfig {
  const reader = new JavaReader(bytes, 'ipconfig.txt');
  const version = reader.atEnd ? VERSION : reader.int();
  if (version !== 1 && version !== VERSION) throw reader.damaged('has an unknown version');
  const records: Field[][] = [];
  while (!reader.atEnd) records.push(readRecord(reader, bytes, version));
  const positions = new Map(records.map((record, position) => [valueOf(record, 'id'), position]));
  const positionOf = (key: string): number => positions.get(javaHash(key)) ?? -1;

  return {
    settingsOf: (key) => {
      const record = records[positionOf(key)];
      return record && settingsIn(record);
    },
    edit: (changes, removedKeys = []) => {
      const removed = new Set<Field['value']>(removedKeys.map(javaHash));
      const kept = records.map((record) =>
        removed.has(valueOf(record, 'id')) ? undefined : record,
      );
      const edited = kept.map((record) => record ?? []);
      for (const { key, oldKey = key, options = {} } of changes) {
        const position = positionOf(oldKey) < 0 ? positionOf(key) : positionOf(oldKey);
        const record = changed(kept[position], javaHash(key), options);
        if (!record) continue;
        // Of two records with one id, Android keeps the later.
        if (positionOf(key) > position) edited[positionOf(key)] = [];
        edited[position < 0 ? edited.length : position] = record;
      }
      if (edited.length === 0) return bytes;
      return Buffer.concat([javaBytes(version), ...edited.flat().map((field) => field.bytes)]);
    },
  };
}

function readRecord(reader: JavaReader, bytes: Buffer, version: number): Field[] {
  const fields: Field[] = [];
  while (fields.at(-1)?.tag !== 'eos') {
    const start = reader.offset;
    const tag = reader.string();
    const [value] = readValues(reader, tag, version);
    fields.push({ tag, value, bytes: bytes.subarray(start, reader.offset) });
  }
  return fields;
}

function readValues(reader: JavaReader, tag: string, version: number): (string | number)[] {
  if (tag === 'id' || tag === 'proxyPort') return [reader.int()];
  if (tag === 'linkAddress') return [reader.string(), reader.int()];
  if (tag === 'gateway' && version > 1) {
    const destination = reader.int() === 1 ? [reader.string(), reader.int()] : [];
    return reader.int() === 1 ? [...destination, reader.string()] : destination;
  }
  // Android passes over a tag that it does not know, and takes what follows for the next tag.
  return tag === 'gateway' || STRING_TAGS.includes(tag) ? [reader.string()] : [];
}

function valueOf(record: Field[], tag: string): Field['value'] {
  return record.findLast((field) => field.tag === tag)?.value;
}

function settingsIn(record: Field[]): IpSettings {
  const text = (tag: string): string => String(valueOf(record, tag) ?? '');
  const kind = text('proxySettings');
  let proxy: Proxy = { kind: 'none' };
  if (kind === 'PAC') proxy = { kind: 'pac', url: text('proxyPac') };
  if (kind === 'STATIC') {
    proxy = { kind: 'static', host: text('proxyHost'), port: Number(text('proxyPort')) };
  }
  return {
    staticIp: text('ipAssignment') === 'STATIC',
    options: proxyOptions(proxy, text('exclusionList')),
  };
}

/** The record under `id` with the proxy of `options`, or nothing if it is so already. */
function changed(old: Field[] | undefined, id: number, options: ProxyOptions): Field[] | undefined {
  const record = old ?? [field('ipAssignment', 'DHCP'), field('id', id), field('eos')];
  const { proxy = 'none', proxyBypass } = settingsIn(record).options;
  const keepsProxy =
    options.proxy === undefined || (options.proxy === proxy && options.proxyBypass === proxyBypass);
  if (keepsProxy && valueOf(record, 'id') === id) return undefined;
  const replaced = ['id', 'eos', ...(keepsProxy ? [] : PROXY_TAGS)];
  return [
    ...record.filter(({ tag }) => !replaced.includes(tag)),
    ...(keepsProxy ? [] : proxyFields(options)),
    field('id', id),
    field('eos'),
  ];
}

function proxyFields({ proxy: text = 'none', proxyBypass = '' }: ProxyOptions): Field[] {
  const proxy = parseProxy(text);
  const kind = field('proxySettings', proxy.kind.toUpperCase());
  if (proxy.kind === 'none') return [kind];
  if (proxy.kind === 'pac') return [kind, field('proxyPac', proxy.url)];
  return [
    kind,
    field('proxyHost', proxy.host),
    field('proxyPort', proxy.port),
    field('exclusionList', proxyBypass),
  ];
}

function field(tag: string, ...values: (string | number)[]): Field {
  return { tag, value: values[0], bytes: javaBytes(tag, ...values) };
}
