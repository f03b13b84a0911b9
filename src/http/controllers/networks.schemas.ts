import { z } from 'zod';
import { NETWORK_ORDERS, REGROUP_MODES } from '../../networks/networks.service.js';
import {
  EAP_METHODS,
  type OptionsPatch,
  PHASE2_METHODS,
  SECURITY_TYPES,
} from '../../wifi/network.js';
import { mapOptions, type OptionDescription } from '../../wifi/options.js';
import type { Ssid } from '../../wifi/ssid.js';
import { flag, pageFields, shortText } from '../validation.js';

export const ssidHex = z
  .string()
  .regex(/^([0-9a-fA-F]{2}){1,32}$/, "must be the SSID's bytes in hex, as ssidHex gives them")
  .transform((hex) => hex.toLowerCase() as Ssid);

/** As hex, this many SSIDs fit the limit on a request's body. */
const MAX_SELECTED = 3000;

export const HEALTH_STATES = ['works', 'refused', 'untried'] as const;

function optionSchema({ kind, choices, help, unset }: OptionDescription): z.ZodType {
  const text = choices ? z.enum(choices.map(({ value }) => value)) : z.string();
  return (kind === 'yes-no' ? z.boolean() : text)
    .nullable()
    .describe(`${help}. For null: ${unset}.`);
}

const optionFields = mapOptions(optionSchema) as {
  [Name in keyof OptionsPatch]-?: z.ZodType<OptionsPatch[Name]>;
};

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
    ...optionFields,
  })
  .partial();

export const newNetwork = networkPatch
  .extend({ ssid: z.string().optional(), ssidHex: ssidHex.optional() })
  .refine(
    (body) => (body.ssid === undefined) !== (body.ssidHex === undefined),
    'give either ssid or ssidHex',
  );

export const networkEdit = networkPatch.extend({
  ssid: z.string().optional().describe('A new name'),
});

export const networkDraft = networkEdit
  .extend({ ssidHex: ssidHex.optional().describe('Of the network that would be edited') })
  .refine((body) => (body.ssid ?? body.ssidHex) !== undefined, 'give ssid, ssidHex or both');

export const networkQuery = z.strictObject({
  ...pageFields,
  search: shortText.optional(),
  group: shortText.optional(),
  expiring: flag.describe('Only those whose CA has expired, or will within 30 days'),
  health: z
    .enum(['any', ...HEALTH_STATES])
    .optional()
    .describe('Only those in this state, each with its health'),
  sort: z.enum(NETWORK_ORDERS).optional(),
  order: z.enum(['asc', 'desc']).optional(),
});

export const healthFilter = z.strictObject({
  group: shortText.optional(),
  state: z.enum(HEALTH_STATES).optional(),
});

export const healthQuery = healthFilter.extend(pageFields);

export const selection = z.strictObject({ ssidHexes: z.array(ssidHex).min(1).max(MAX_SELECTED) });

export const regrouping = selection.extend({
  mode: z.enum(REGROUP_MODES),
  groups: z.array(shortText).max(100),
  dryRun: z.boolean().optional(),
});
