// What an entry holds besides its name, its credentials and Android's verdict.
import { EXTRAS } from '../losses.js';
import type { Proxy } from '../proxy.js';
import { readServerNames } from '../server-names.js';
import type { Extra, StoredNetwork } from '../store-document.js';
import { optionsFromXml, proxyOptions, withOptions } from '../store-options.js';
import { childElements } from './dom.js';
import type { Values } from './read-security.js';
import { ENTERPRISE_EXTRAS, type ReadName } from './vocabulary.js';

export function withSettings(
  network: StoredNetwork,
  config: Values,
  ip: Values,
  enterprise: Values,
): StoredNetwork {
  const bssid = config.text('BSSID');
  const macRandomizationSetting = Number(config.text('MacRandomizationSetting'));
  const extras = readExtras(config, enterprise);
  return withOptions(
    {
      ...network,
      ...(bssid && bssid !== 'any' && { bssid }),
      ...(macRandomizationSetting > 0 && { macRandomizationSetting }),
      ...(ip.text('IpAssignment') === 'STATIC' && { staticIp: true }),
      ...readServerNames(enterprise.text('AltSubjectMatch')),
      ...(extras.length > 0 && { extras }),
    },
    {
      ...optionsFromXml((tag) => config.text(tag as ReadName)),
      ...proxyOptions(readProxy(ip), ip.text('ProxyExclusionList')),
    },
  );
}

function readProxy(ip: Values): Proxy {
  switch (ip.text('ProxySettings')) {
    case 'STATIC':
      return { kind: 'static', host: ip.text('ProxyHost'), port: Number(ip.text('ProxyPort')) };
    case 'PAC':
      return { kind: 'pac', url: ip.text('ProxyPac') };
    default:
      return { kind: 'none' };
  }
}

function readExtras(config: Values, enterprise: Values): Extra[] {
  const extras = new Set<Extra>();
  for (const [name, extra] of Object.entries(ENTERPRISE_EXTRAS)) {
    if (!['', '0', 'false', 'NULL'].includes(enterprise.text(name as ReadName))) extras.add(extra);
  }
  const [, ...otherKeys] = childElements(config.element('WEPKeys'));
  if (otherKeys.some((key) => key.getAttribute('value'))) extras.add(EXTRAS.wepKeys);
  if (config.text('FQDN')) extras.add(EXTRAS.passpoint);
  return [...extras];
}
