// What the framework makes of a network block.
import { decodeString, type Block } from './conf-grammar.js';
import { NO_ID, PLAIN, unquote, UNTRIED, type Enterprise, type Entry } from './entry.js';

export interface ConfEntry extends Entry {
  block: Block;
}

const SUFFIXES = { open: 'NONE', wep: 'WEP', wpa2: 'WPA_PSK', eap: 'WPA_EAP' };

export const toBytes = (text: string) => Buffer.from(text).toString('latin1');
const toText = (bytes: string) => Buffer.from(bytes, 'latin1').toString();

function securityOf(block: Block): keyof typeof SUFFIXES {
  const management = block.key_mgmt ?? 'WPA-PSK';
  if (management.includes('PSK')) return 'wpa2';
  if (/EAP|8021X/.test(management)) return 'eap';
  return block.wep_key0 ? 'wep' : 'open';
}

function enterpriseOf(block: Block): Enterprise {
  const text = (name: string) => toText(decodeString(block[name] ?? '') ?? '');
  return {
    method: block.eap ?? 'NULL',
    phase2: text('phase2').replace(/^auth(eap)?=/, '') || 'NULL',
    identity: text('identity'),
    domain: text('domain_suffix_match'),
    caFile: text('ca_cert'),
    caFolder: text('ca_path'),
    wpa3: false,
  };
}

export function toEntry(block: Block, dashedKeys: boolean): ConfEntry {
  const ssid = Buffer.from(decodeString(block.ssid ?? '') ?? '', 'latin1');
  const security = securityOf(block);
  const secret = {
    open: '',
    wep: unquote(block.wep_key0 ?? ''),
    wpa2: unquote(block.psk ?? ''),
    eap: decodeString(block.password ?? '') ?? '',
  }[security];
  const name = ssid.toString();
  const hidden = block.scan_ssid === '1';
  const network = { ssid, name, security, secret: toText(secret), hidden };
  return {
    id: NO_ID,
    block,
    network,
    options: { ...PLAIN, bssid: block.bssid === 'any' ? undefined : block.bssid },
    enterprise: security === 'eap' ? enterpriseOf(block) : undefined,
    types: [],
    status: UNTRIED,
    configKey: `"${name}"${dashedKeys ? '-' : ''}${SUFFIXES[security]}`,
    shownSsid: `"${name}"`,
    priority: Number(block.priority ?? 0),
    skipped: ssid.length === 0,
  };
}

/** The key in id_str, or null when id_str is not Android's JSON. */
function declaredKey(idStr: string): string | null {
  try {
    const json = decodeURIComponent(unquote(idStr).replaceAll('+', ' '));
    return (JSON.parse(json) as { configKey?: string }).configKey ?? null;
  } catch {
    return null;
  }
}

/** What WifiConfigStore.loadNetworks does with a block on Android 7. */
export function checkedByNougat(entry: ConfEntry): ConfEntry[] {
  const { block, configKey } = entry;
  if (!/^(\S+|WPA-PSK WPA-EAP|WPA-EAP IEEE8021X)$/.test(block.key_mgmt ?? 'default')) {
    return [{ ...entry, skipped: true }];
  }
  if (!block.id_str) {
    const json = JSON.stringify({ creatorUid: '-1', configKey });
    const idStr = `"${encodeURIComponent(json).replaceAll('%20', '+')}"`;
    return [{ ...entry, block: { ...block, id_str: idStr } }];
  }
  const declared = declaredKey(block.id_str);
  if (declared === null) return [{ ...entry, skipped: true }];
  return declared === configKey ? [entry] : [];
}
