import { isUtf8 } from 'node:buffer';
import { remembering } from '../../common/remembering.js';
import { EXTRAS } from '../losses.js';
import { readServerNames } from '../server-names.js';
import { toSsid } from '../ssid.js';
import type { StoredNetwork } from '../store-document.js';
import { BlockFields } from './block-fields.js';
import { confKey } from './conf-key.js';
import { readExtras } from './read-extras.js';
import { readSecurity } from './read-security.js';
import type { Block } from './syntax.js';

interface Metadata {
  configKey?: unknown;
  fqdn?: unknown;
}

const remembered = remembering<StoredNetwork>();

/** A network's block is the same on every tablet, so each is parsed only once. */
export function readBlock(text: string, block: Block, encrypts: boolean): StoredNetwork {
  const body = text.slice(block.body.start, block.body.end);
  return remembered(`${Number(encrypts)}${body}`, () => parseBlock(text, block, encrypts));
}

function parseBlock(text: string, block: Block, encrypts: boolean): StoredNetwork {
  const fields = new BlockFields(text, block.body);
  const ssid = fields.bytes('ssid');
  if (ssid.length < 1 || ssid.length > 32) fields.reject('the SSID does not have 1 to 32 bytes');
  const network: StoredNetwork = {
    ssid: toSsid(ssid.length > 32 ? '' : ssid),
    ...readSecurity(fields, encrypts),
    ...readSettings(fields),
    hidden: fields.integer('scan_ssid', 1) === 1,
    priority: fields.integer('priority'),
    // Android sets disabled=1 on every block as it pleases, and keeps its verdict elsewhere.
    disabled: false,
  };
  const { configKey, fqdn } = readMetadata(fields.text('id_str'));
  if (fqdn) {
    const extras = [...(network.extras ?? []), EXTRAS.passpoint];
    const kind = { security: 'other', description: 'Passpoint' } as const;
    return { ...network, ...kind, password: '', eap: null, trust: undefined, extras };
  }
  if (typeof configKey === 'string' && isUtf8(ssid) && confKey(network)) {
    // A network that is private to a user has that user's id at the end of its key.
    const key = configKey.replace(/-\d+$/, '');
    if (key === confKey(network, 'dashed')) network.hasDashedKey = true;
    else if (key !== confKey(network)) fields.quirk ??= 'its id_str belongs to another network';
  }
  if (fields.fault) return { ...network, defect: fields.fault, unusable: true };
  return fields.quirk ? { ...network, defect: fields.quirk } : network;
}

function readSettings(fields: BlockFields): Partial<StoredNetwork> {
  const { commentedPassphrase } = fields;
  const bssid = fields.raw('bssid');
  const extras = readExtras(fields.names());
  // With disabled=2, the supplicant remembers a group of Wi-Fi Direct.
  const isHosted = Number(fields.raw('mode')) !== 0 || fields.raw('disabled') === '2';
  const kinds = fields.words('key_mgmt').filter((kind) => kind !== 'NONE');
  const isDynamicWep = kinds.length > 0 && kinds.every((kind) => kind === 'IEEE8021X');
  return {
    ...(isHosted && { isHosted }),
    ...(isDynamicWep && { isDynamicWep }),
    ...(commentedPassphrase && { commentedPassphrase }),
    ...(bssid.includes(':') && { bssid }),
    // Samsung's switch. AOSP has none before Android 11.
    ...(fields.raw('autojoin') === '0' && { options: { autoJoin: false } }),
    ...readServerNames(fields.text('altsubject_match'), fields.text('domain_match')),
    ...(extras.length > 0 && { extras }),
  };
}

/** Android 7 keeps form-encoded JSON in id_str (WifiNative.setNetworkExtra). */
function readMetadata(idStr: string): Metadata {
  if (!idStr.startsWith('%7B')) return {};
  try {
    return JSON.parse(decodeURIComponent(idStr.replaceAll('+', ' '))) as Metadata;
  } catch {
    return {};
  }
}
