import { remembering } from '../../common/remembering.js';
import { casToWrite } from '../ca-file.js';
import { editsInPlace, hasSecurity } from '../namesakes.js';
import { isEap, type NetworkProfile } from '../network.js';
import type { Put, StoredNetwork } from '../store-document.js';
import { differingOptions, optionsToXml } from '../store-options.js';
import { outdatesEvidence } from '../verdict.js';
import { fitsForm } from './config-key.js';
import {
  DHCP,
  ENABLED,
  enterpriseValues,
  identityValues,
  NO_EVIDENCE,
  OWNER,
  proxyValues,
  settingValues,
  type Target,
} from './entry-values.js';
import { appending, applySplices, nameOf, outline, replacing } from './outline.js';
import type { Entry } from './read-entry.js';
import { absent, present, scalars, section, type Elements } from './values.js';

const ENTERPRISE = 'WifiEnterpriseConfiguration';
const PROXY_NAMES = ['ProxySettings', 'ProxyHost', 'ProxyPort', 'ProxyExclusionList', 'ProxyPac'];

const remembered = remembering<string>();

/** It is the same on every tablet of a kind, so each is written only once. */
export function newEntry(network: NetworkProfile, target: Target): string {
  return remembered(JSON.stringify([network, target]), () =>
    present(section('Network', newSections(network, undefined, target))).join(''),
  );
}

/** Whether the entry can keep its ConfigKey, ciphers and list of security types. */
export function keepsIdentity(entry: Entry, network: NetworkProfile, target: Target): boolean {
  return (
    editsInPlace(entry.network, network) &&
    hasSecurity(entry.network, network.security) &&
    fitsForm(entry, target.keyForm)
  );
}

/** The entry with our values put in, and all others as they were. */
export function editEntry(xml: string, entry: Entry, put: Put, target: Target): string {
  const { network } = put;
  const old = entry.network;
  const found = new Map(outline(xml, 1).children.map((child) => [nameOf(xml, child), child]));
  const sections = newSections(network, old, target);
  const update = (name: string, ...steps: Elements[]): void => {
    const existing = found.get(name);
    if (existing)
      sections[name] = steps.reduce(withElements, xml.slice(existing.start, existing.end));
  };
  const cleared = (evidence: Elements): Elements =>
    outdatesEvidence(put, old) ? onlyThoseIn(xml, evidence) : {};

  update('WifiConfiguration', {
    ...(!keepsIdentity(entry, network, target) && identityValues(network, target)),
    ...settingValues(network, target.api),
    ...scalars(optionsToXml(network, old, target.api)),
    ...(old.bssid !== undefined && absent('BSSID')),
    ...cleared(NO_EVIDENCE.configuration),
  });
  update('NetworkStatus', { ...ENABLED, ...cleared(NO_EVIDENCE.status) });
  // Android reads this section by position, with the proxy last, so the proxy is written whole.
  const movesProxy = differingOptions(network, old, target.api).some((name) =>
    name.startsWith('proxy'),
  );
  update('IpConfiguration', ...(movesProxy ? [absent(...PROXY_NAMES), proxyValues(network)] : []));
  if (editsInPlace(old, network) && network.eap)
    update(ENTERPRISE, enterprise(network, old, target));
  return withElements(xml, sections);
}

// An entry that lacks one of the first three sections crashes Android's next save.
function newSections(
  network: NetworkProfile,
  old: StoredNetwork | undefined,
  target: Target,
): Elements {
  return {
    ...section('WifiConfiguration', {
      ...identityValues(network, target),
      ...settingValues(network, target.api),
      ...scalars(optionsToXml(network, undefined, target.api)),
      ...OWNER,
    }),
    ...section('NetworkStatus', ENABLED),
    ...section('IpConfiguration', { ...DHCP, ...proxyValues(network) }),
    ...(isEap(network.security)
      ? section(ENTERPRISE, enterprise(network, old, target))
      : absent(ENTERPRISE)),
  };
}

function enterprise(
  network: NetworkProfile,
  old: StoredNetwork | undefined,
  { caFolder }: Target,
): Elements {
  const { eap, password } = network;
  if (!eap) return {};
  const cas = casToWrite(network, old, caFolder);
  return {
    ...enterpriseValues(eap, password, cas),
    // It lets Android delete the CA from the keystore along with the network.
    ...(cas !== old?.trust && absent('AppInstalledRootCaCert')),
  };
}

/** A name that the entry already has is one that its Android knows. */
function onlyThoseIn(xml: string, elements: Elements): Elements {
  return Object.fromEntries(
    Object.entries(elements).filter(([name]) => xml.includes(`name="${name}"`)),
  );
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
