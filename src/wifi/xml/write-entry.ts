import type { NetworkProfile } from '../network.js';
import type { StoredNetwork } from '../store-document.js';
import {
  DHCP,
  ENABLED,
  enterpriseValues,
  identityValues,
  OWNER,
  settingValues,
} from './entry-values.js';
import { appending, applySplices, nameOf, outline, replacing } from './outline.js';
import { absent, present, section, type Elements } from './values.js';

const ENTERPRISE = 'WifiEnterpriseConfiguration';

export function newEntry(network: NetworkProfile, api: number): string {
  return present(section('Network', newSections(network, api))).join('');
}

/** Whether the entry can keep its ConfigKey, ciphers and list of security types. */
export function keepsIdentity(old: StoredNetwork, network: NetworkProfile): boolean {
  return !old.defect && old.ssid === network.ssid && old.security === network.security;
}

/** The entry with our values put in, and all others as they were. */
export function editEntry(
  xml: string,
  old: StoredNetwork,
  network: NetworkProfile,
  api: number,
): string {
  const found = new Map(outline(xml, 1).children.map((child) => [nameOf(xml, child), child]));
  const sections = newSections(network, api);
  const update = (name: string, values: Elements): void => {
    const existing = found.get(name);
    if (existing) sections[name] = withElements(xml.slice(existing.start, existing.end), values);
  };
  const isSame = keepsIdentity(old, network);
  update('WifiConfiguration', {
    ...(!isSame && identityValues(network, api)),
    ...settingValues(network, api),
  });
  update('NetworkStatus', ENABLED);
  update('IpConfiguration', {});
  if (isSame && network.eap) update(ENTERPRISE, enterpriseValues(network.eap, network.password));
  return withElements(xml, sections);
}

// An entry that lacks one of the first three sections crashes Android's next save.
function newSections(network: NetworkProfile, api: number): Elements {
  const { security, eap, password } = network;
  const values = { ...identityValues(network, api), ...settingValues(network, api), ...OWNER };
  return {
    ...section('WifiConfiguration', values),
    ...section('NetworkStatus', ENABLED),
    ...section('IpConfiguration', DHCP),
    ...(security === 'eap' && eap
      ? section(ENTERPRISE, enterpriseValues(eap, password))
      : absent(ENTERPRISE)),
  };
}

/** Replaces or removes the children that `elements` names, and appends the rest. */
function withElements(xml: string, elements: Elements): string {
  const parent = outline(xml, 1);
  const pending = new Map(Object.entries(elements));
  const splices = parent.children.flatMap((child) => {
    const name = nameOf(xml, child);
    if (!Object.hasOwn(elements, name)) return [];
    const replacement = pending.get(name) ?? '';
    pending.delete(name);
    return [replacing(xml, child, replacement)];
  });
  return applySplices(xml, [
    ...splices,
    appending(xml, parent, [...pending.values()].filter(Boolean)),
  ]);
}
