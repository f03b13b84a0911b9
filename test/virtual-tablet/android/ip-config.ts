// ipconfig.txt, as IpConfigStore reads and writes it on Android 5 to 7.1.
import type { Entry, IpOptions } from './entry.js';
import { hashCode, readUntilEnd, writeData, type DataReader } from './java-data.js';

const VERSION = 2;
const TEXT_TAGS = ['ipAssignment', 'proxySettings', 'proxyHost', 'exclusionList', 'proxyPac'];

/** An unknown tag is skipped without its value, which is then read as a tag. */
function readRecord(data: DataReader): [id: number, options: IpOptions] {
  const text: Record<string, string> = {};
  const staticIp: IpOptions['staticIp'] = { address: '', prefix: 0, dns: [] };
  const numbers = { id: -1, proxyPort: -1 };
  for (let tag = data.string(); tag !== 'eos'; tag = data.string()) {
    if (TEXT_TAGS.includes(tag)) text[tag] = data.string();
    if (tag === 'id' || tag === 'proxyPort') numbers[tag] = data.int();
    if (tag === 'dns') staticIp.dns.push(data.string());
    if (tag === 'linkAddress')
      Object.assign(staticIp, { address: data.string(), prefix: data.int() });
    if (tag !== 'gateway') continue;
    const destination = data.int() === 1 && [data.string(), data.int()];
    const gateway = data.int() === 1 ? data.string() : undefined;
    if (!destination) staticIp.gateway ??= gateway;
  }
  const { proxyHost: host = '', exclusionList: exclusions = '', proxyPac: pac = '' } = text;
  const proxies = { STATIC: { host, port: numbers.proxyPort, exclusions }, PAC: { pac } };
  const proxy = proxies[text.proxySettings as keyof typeof proxies];
  return [numbers.id, { proxy, staticIp: text.ipAssignment === 'STATIC' ? staticIp : undefined }];
}

/** By the hash of each network's key. */
export function readIpConfig(bytes: Buffer): Map<number, IpOptions> {
  const records = new Map<number, IpOptions>();
  readUntilEnd(bytes, (data) => {
    if (data.int() !== VERSION) return;
    for (;;) records.set(...readRecord(data));
  });
  return records;
}

function addressItems({ staticIp }: IpOptions) {
  if (!staticIp) return ['DHCP'];
  const { address, prefix, gateway, dns } = staticIp;
  const route = gateway ? ['gateway', 0, 1, gateway] : [];
  return [
    'STATIC',
    'linkAddress',
    address,
    prefix,
    ...route,
    ...dns.flatMap((one) => ['dns', one]),
  ];
}

function proxyItems({ proxy }: IpOptions) {
  if (!proxy) return ['NONE'];
  if ('pac' in proxy) return ['PAC', 'proxyPac', proxy.pac];
  const { host, port, exclusions } = proxy;
  return ['STATIC', 'proxyHost', host, 'proxyPort', port, 'exclusionList', exclusions];
}

export function writeIpConfig(entries: Entry[]): Buffer {
  const records = entries
    .map(({ configKey, options }) => ({ id: hashCode(configKey), options }))
    .sort((a, b) => a.id - b.id)
    .flatMap(({ id, options }) => [
      ...['ipAssignment', ...addressItems(options)],
      ...['proxySettings', ...proxyItems(options)],
      ...['id', id, 'eos'],
    ]);
  return writeData([VERSION, ...records]);
}
