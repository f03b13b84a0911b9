import * as z from 'zod/mini';
import { parseColumn } from '../database/json-column.js';
import type { Vault } from '../database/keys/vault.js';
import type { NetworkRow } from '../database/rows.js';
import {
  EAP_METHODS,
  MAC_CHOICES,
  type Network,
  PHASE2_METHODS,
  type Security,
  SECURITY_TYPES,
} from '../wifi/network.js';
import { normaliseGroups } from '../wifi/rules.js';
import type { Ssid } from '../wifi/ssid.js';

export const ssidSchema = z.custom<Ssid>((value) => typeof value === 'string');

const groupsSchema = z.array(z.string());

const eapSchema = z.object({
  method: z.enum(EAP_METHODS),
  identity: z.string(),
  anonymousIdentity: z.string(),
  phase2: z.enum(PHASE2_METHODS),
  domain: z.string(),
});

const optionsSchema = z.partial(
  z.object({
    caCert: z.string(),
    proxy: z.string(),
    proxyBypass: z.string(),
    mac: z.enum(MAC_CHOICES),
    metered: z.boolean(),
    autoJoin: z.boolean(),
  }),
);

/** A whole network as JSON, as an import keeps it for its undo. */
export const networkSchema: z.ZodMiniType<Network> = z.object({
  ssid: ssidSchema,
  security: z.enum(SECURITY_TYPES),
  password: z.string(),
  hidden: z.boolean(),
  priority: z.number(),
  eap: z.nullable(eapSchema),
  options: z.optional(optionsSchema),
  groups: groupsSchema,
  note: z.string(),
});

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
  const { eap, groups, options } = row;
  return {
    ssid: row.ssidHex as Ssid,
    security: row.security as Security,
    password: vault.open(row.sealedPassword, `password ${row.ssidHex}`).toString(),
    hidden: row.hidden,
    priority: row.priority,
    eap: eap === null ? null : parseColumn(eapSchema, eap, 'Network.eap'),
    // Earlier releases stored the invisible characters of a name too.
    groups: normaliseGroups(parseColumn(groupsSchema, groups, 'Network.groups')),
    note: row.note,
    ...(options !== null && { options: parseColumn(optionsSchema, options, 'Network.options') }),
  };
}
