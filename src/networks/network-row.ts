import { fromColumn } from '../common/json.js';
import type { NetworkRow } from '../database/rows.js';
import type { Vault } from '../database/keys/vault.js';
import type { EapSettings, Network, NetworkOptions, Security } from '../wifi/network.js';
import type { Ssid } from '../wifi/ssid.js';

export function toNetworkRow(network: Network, vault: Vault): NetworkRow {
  return {
    ssidHex: network.ssid,
    security: network.security,
    sealedPassword: vault.seal(network.password, `password ${network.ssid}`),
    hidden: network.hidden,
    priority: network.priority,
    eap: network.eap && JSON.stringify(network.eap),
    groups: JSON.stringify(network.groups),
    note: network.note,
    options: network.options ? JSON.stringify(network.options) : null,
  };
}

export function fromNetworkRow(row: NetworkRow, vault: Vault): Network {
  return {
    ssid: row.ssidHex as Ssid,
    security: row.security as Security,
    password: vault.open(row.sealedPassword, `password ${row.ssidHex}`).toString(),
    hidden: row.hidden,
    priority: row.priority,
    eap: row.eap === null ? null : fromColumn<EapSettings>(row.eap),
    groups: fromColumn<string[]>(row.groups),
    note: row.note,
    ...(row.options !== null && { options: fromColumn<NetworkOptions>(row.options) }),
  };
}
