import { z } from 'zod';
import { EAP_METHODS, MAC_CHOICES, PHASE2_METHODS, SECURITY_TYPES } from '../../wifi/network.js';
import { count, texts, time, warning } from './common.js';
import { networkHealth } from './network-health.js';

const certificate = z.object({ subject: z.string(), expiresAt: time });

const caView = certificate
  .extend({
    certificates: z.array(certificate),
    warning: z
      .string()
      .nullable()
      .describe("If it is not a CA's, or from 30 days before it expires"),
  })
  .meta({ id: 'CaView', description: 'Its subject and expiry are those of the first to expire' });

export const caFileView = caView
  .extend({ pem: z.string().describe("What a network's caCert takes") })
  .meta({ id: 'CaFileView' });

const options = z
  .object({
    caCert: z.string(),
    proxy: z.string(),
    proxyBypass: z.string(),
    mac: z.enum(MAC_CHOICES),
    metered: z.boolean(),
    autoJoin: z.boolean(),
  })
  .partial();

export const networkView = z
  .object({
    ssid: z.string(),
    ssidHex: z.string().describe("The SSID's exact bytes, and its id"),
    security: z.enum(SECURITY_TYPES).meta({ id: 'Security' }),
    hidden: z.boolean(),
    priority: z.number(),
    groups: texts,
    note: z.string(),
    eapMethod: z.enum(EAP_METHODS).meta({ id: 'EapMethod' }).optional(),
    identity: z.string().optional(),
    anonymousIdentity: z.string().optional(),
    phase2: z.enum(PHASE2_METHODS).meta({ id: 'Phase2Method' }).optional(),
    domain: z.string().optional(),
    ca: caView.optional(),
    password: z.string().optional().describe('Only the command line gives it'),
    ...options.shape,
  })
  .meta({ id: 'NetworkView' });

export const savedNetwork = networkView
  .extend({ warnings: z.array(warning).optional() })
  .meta({ id: 'SavedNetwork' });

export const networkCheck = z.object({ warnings: z.array(warning) }).meta({ id: 'NetworkCheck' });

export const regrouped = z
  .object({ changed: texts, warnings: z.array(warning).optional() })
  .meta({ id: 'Regrouped' });

export const listedNetwork = networkView
  .extend({ health: networkHealth.optional().describe('Only when asked for with health') })
  .meta({ id: 'ListedNetwork' });

export const optionDescription = z
  .object({
    name: options.keyof().meta({ id: 'OptionName' }),
    column: z.string(),
    flag: z.string(),
    label: z.string(),
    help: z.string(),
    unset: z.string().describe('What holds when the option is not set'),
    kind: z.enum(['certificate', 'text', 'choice', 'yes-no']),
    choices: z.array(z.object({ value: z.string(), label: z.string() })).optional(),
    onlyEap: z.boolean().optional(),
  })
  .meta({ id: 'OptionDescription' });

export const groupView = z
  .object({ name: z.string(), networks: count, tablets: count })
  .meta({ id: 'GroupView' });
