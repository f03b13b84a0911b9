// A Network element's options, status and enterprise settings, read and written.
import type { Enterprise, IpOptions, NetworkOptions, Status } from './entry.js';
import { BrokenEntry } from './xml-schema.js';
import {
  BrokenStore,
  contentOf,
  find,
  put,
  section,
  stringArray,
  value,
  type Element,
} from './xml.js';

const DISABLED = 'NETWORK_SELECTION_DISABLED_';
const STATES = {
  temporary: 'NETWORK_SELECTION_TEMPORARY_DISABLED',
  permanent: 'NETWORK_SELECTION_PERMANENTLY_DISABLED',
};
const METHODS = ['PEAP', 'TLS', 'TTLS', 'PWD', 'SIM', 'AKA', "AKA'"];
const PHASE2 = ['NULL', 'PAP', 'MSCHAP', 'MSCHAPV2', 'GTC'];

/** IpConfigurationXmlUtil reads by position, on every version. */
export function readIp(ip: Element | undefined): IpOptions {
  if (!ip) return {};
  const rest = [...ip.children];
  const next = (name: string) => {
    const element = rest.shift();
    if (element?.attributes.name !== name) throw new BrokenStore(`expected ${name}`);
    return element;
  };
  const text = (name: string) => contentOf(section('', [next(name)]), name);
  const choice = (name: string, allowed: string[]) => {
    const chosen = text(name) ?? '';
    if (![...allowed, 'STATIC', 'UNASSIGNED'].includes(chosen))
      throw new BrokenEntry(`bad ${name}`);
    return chosen;
  };
  const options: IpOptions = {};
  if (choice('IpAssignment', ['DHCP']) === 'STATIC') {
    options.staticIp = {
      address: text('LinkAddress') ?? '',
      prefix: Number(text('LinkPrefixLength')),
      gateway: text('GatewayAddress'),
      dns: next('DNSServers').children.map((item) => item.attributes.value ?? ''),
    };
  }
  const kind = choice('ProxySettings', ['NONE', 'PAC']);
  if (kind === 'PAC') options.proxy = { pac: text('ProxyPac') ?? '' };
  if (kind === 'STATIC') {
    options.proxy = {
      host: text('ProxyHost') ?? '',
      port: Number(text('ProxyPort')),
      exclusions: text('ProxyExclusionList') ?? '',
    };
  }
  if (rest.length > 0) throw new BrokenStore('a value is left over in IpConfiguration');
  return options;
}

export function ipSection({ staticIp, proxy }: IpOptions): Element {
  const values = [value('string', 'IpAssignment', staticIp ? 'STATIC' : 'DHCP')];
  if (staticIp) {
    values.push(
      value('string', 'LinkAddress', staticIp.address),
      value('int', 'LinkPrefixLength', String(staticIp.prefix)),
      value('string', 'GatewayAddress', staticIp.gateway),
      stringArray('DNSServers', staticIp.dns),
    );
  }
  values.push(
    value('string', 'ProxySettings', !proxy ? 'NONE' : 'pac' in proxy ? 'PAC' : 'STATIC'),
  );
  if (proxy && 'pac' in proxy) values.push(value('string', 'ProxyPac', proxy.pac));
  else if (proxy) {
    values.push(
      value('string', 'ProxyHost', proxy.host),
      value('int', 'ProxyPort', String(proxy.port)),
      value('string', 'ProxyExclusionList', proxy.exclusions),
    );
  }
  return section('IpConfiguration', values);
}

/** Also gives the element what Android makes of it: from 11, exclusions in lower case. */
export function readOptions(network: Element, api: number): NetworkOptions {
  const config = find(network, 'WifiConfiguration');
  const ip = readIp(find(network, 'IpConfiguration'));
  if (api >= 30 && ip.proxy && 'host' in ip.proxy) {
    ip.proxy.exclusions = ip.proxy.exclusions.toLowerCase();
    put(network, ipSection(ip));
  }
  const mac = Number(contentOf(config, 'MacRandomizationSetting') ?? 0);
  if (config && mac === 1 && api >= 31) put(config, value('int', 'MacRandomizationSetting', '3'));
  return {
    ...ip,
    mac: mac === 0 ? 'factory' : mac === 2 ? 'daily' : 'random',
    metered: [undefined, true, false][Number(contentOf(config, 'MeteredOverride') ?? 0)],
    autoJoin: contentOf(config, 'AutoJoinEnabled') !== 'false',
    bssid: contentOf(config, 'BSSID'),
  };
}

export function writeOptions(network: Element, options: NetworkOptions, api: number): void {
  const config = find(network, 'WifiConfiguration') ?? network;
  const mac = ['factory', 'random', 'daily'].indexOf(options.mac);
  const metered = [undefined, true, false].indexOf(options.metered);
  put(network, ipSection(options));
  put(config, value('string', 'BSSID', options.bssid));
  if (api >= 27) put(config, value('int', 'MeteredOverride', String(metered)));
  if (api >= 29) put(config, value('int', 'MacRandomizationSetting', String(mac)));
  if (api >= 30) put(config, value('boolean', 'AutoJoinEnabled', String(options.autoJoin)));
}

/** Only a permanent verdict with a reason outlives a load. */
export function readStatus(network: Element): Status {
  const [config, status] = [find(network, 'WifiConfiguration'), find(network, 'NetworkStatus')];
  const reason = contentOf(status, 'DisableReason') ?? '';
  const permanent =
    contentOf(status, 'SelectionStatus') === STATES.permanent && reason.startsWith(DISABLED);
  return {
    ...(permanent && { disabled: 'permanent', reason: reason.slice(DISABLED.length) }),
    everConnected: contentOf(status, 'HasEverConnected') === 'true',
    validated: contentOf(config, 'ValidatedInternetAccess') === 'true',
    associations: Number(contentOf(config, 'NumAssociation') ?? 0),
    noInternetReports: 0,
    failures: 0,
  };
}

export function statusNames({ disabled, reason }: Status) {
  return {
    state: disabled ? STATES[disabled] : 'NETWORK_SELECTION_ENABLED',
    reason: reason ? DISABLED + reason : 'NETWORK_SELECTION_ENABLE',
  };
}

export function writeStatus(network: Element, status: Status, api: number): void {
  const [config, parent] = [find(network, 'WifiConfiguration'), find(network, 'NetworkStatus')];
  if (!config || !parent) return;
  const { state, reason } = statusNames(status);
  put(parent, value('string', 'SelectionStatus', state));
  put(parent, value('string', 'DisableReason', reason));
  put(parent, value('boolean', 'HasEverConnected', String(status.everConnected)));
  put(config, value('int', 'Status', status.disabled === 'permanent' ? '1' : '2'));
  put(config, value('boolean', 'ValidatedInternetAccess', String(status.validated)));
  if (api < 30) put(config, value('int', 'NumAssociation', String(status.associations)));
}

export function readEnterprise(network: Element, wpa3: boolean): Enterprise {
  const text = (name: string) =>
    contentOf(find(network, 'WifiEnterpriseConfiguration'), name) ?? '';
  return {
    method: METHODS[Number(text('EapMethod'))] ?? 'NULL',
    phase2: PHASE2[Number(text('Phase2Method'))] ?? 'NULL',
    identity: text('Identity'),
    domain: text('DomSuffixMatch'),
    caFile: text('CaCert'),
    caFolder: text('CaPath'),
    wpa3,
  };
}
