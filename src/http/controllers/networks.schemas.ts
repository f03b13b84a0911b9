import { z } from 'zod';
import { NETWORK_ORDERS } from '../../networks/networks.service.js';
import { EAP_METHODS, PHASE2_METHODS, SECURITY_TYPES } from '../../wifi/network.js';
import type { Ssid } from '../../wifi/ssid.js';
import { pageFields, shortText } from '../validation.js';

export const ssidHex = z
  .string()
  .regex(/^([0-9a-fA-F]{2}){1,32}$/, "must be the SSID's bytes in hex, as ssidHex gives them")
  .transform((hex) => hex.toLowerCase() as Ssid);

// Shapes only: the rules for each field are the catalogue's, and the same as for an import.
export const networkPatch = z
  .strictObject({
    security: z.enum(SECURITY_TYPES),
    password: z.string(),
    hidden: z.boolean(),
    priority: z.number(),
    groups: z.array(z.string()),
    note: z.string(),
    eapMethod: z.enum(EAP_METHODS),
    identity: z.string(),
    anonymousIdentity: z.string(),
    phase2: z.enum(PHASE2_METHODS),
    domain: z.string(),
  })
  .partial();

export const newNetwork = networkPatch
  .extend({ ssid: z.string().optional(), ssidHex: ssidHex.optional() })
  .refine(
    (body) => (body.ssid === undefined) !== (body.ssidHex === undefined),
    'give either ssid or ssidHex',
  );

export const networkQuery = z.strictObject({
  ...pageFields,
  search: shortText.optional(),
  group: shortText.optional(),
  sort: z.enum(NETWORK_ORDERS).optional(),
  order: z.enum(['asc', 'desc']).optional(),
});
