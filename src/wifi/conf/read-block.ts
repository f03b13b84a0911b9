import { isUtf8 } from 'node:buffer';
import { remembering } from '../../common/remembering.js';
import { toSsid } from '../ssid.js';
import type { StoredNetwork } from '../store-document.js';
import { BlockFields } from './block-fields.js';
import { readSecurity } from './read-security.js';
import type { Block } from './syntax.js';

const KEY_SUFFIXES: Partial<Record<StoredNetwork['security'], string>> = {
  open: 'NONE',
  wep: 'WEP',
  wpa2: 'WPA_PSK',
  eap: 'WPA_EAP',
};

interface Metadata {
  configKey?: unknown;
  fqdn?: unknown;
}

const remembered = remembering<StoredNetwork>();

/** A network's block is the same on every tablet, so each is parsed only once. */
export function readBlock(text: string, block: Block): StoredNetwork {
  return remembered(text.slice(block.body.start, block.body.end), () => parseBlock(text, block));
}

function parseBlock(text: string, block: Block): StoredNetwork {
  const fields = new BlockFields(text, block.body);
  const ssid = fields.bytes('ssid');
  if (ssid.length < 1 || ssid.length > 32) fields.reject('the SSID does not have 1 to 32 bytes');
  const network: StoredNetwork = {
    ssid: toSsid(ssid.length > 32 ? '' : ssid),
    ...readSecurity(fields),
    hidden: fields.integer('scan_ssid', 1) === 1,
    priority: fields.integer('priority'),
    // Android sets disabled=1 on every block as it pleases, and keeps its verdict elsewhere.
    disabled: false,
  };
  const { configKey, fqdn } = readMetadata(fields.text('id_str'));
  if (fqdn) {
    return { ...network, security: 'other', password: '', eap: null, description: 'Passpoint' };
  }
  const suffix = KEY_SUFFIXES[network.security];
  if (typeof configKey === 'string' && suffix && isUtf8(ssid)) {
    // A network that is private to a user has that user's id at the end of its key.
    const matches = configKey.replace(/-\d+$/, '') === `"${ssid.toString()}"${suffix}`;
    if (!matches) fields.reject('its id_str belongs to another network');
  }
  return fields.defect ? { ...network, defect: fields.defect } : network;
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
