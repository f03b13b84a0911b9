import { z } from 'zod';
import { HEALTH_STATES } from '../controllers/networks.schemas.js';
import { time } from './common.js';

const witness = z.object({
  serial: z.string(),
  name: z.string().nullable(),
  verdict: z.enum(['joined', 'refused', 'dhcp-failed', 'no-internet']),
  reason: z.string().nullable(),
  firstSeenAt: time,
  suspect: z
    .boolean()
    .describe('It was refused with a password that cannot be read, and may have been mistyped'),
});

export const networkHealth = z
  .object({
    ssid: z.string(),
    ssidHex: z.string(),
    state: z.enum(HEALTH_STATES),
    reason: z.string().nullable().describe('Why it was refused'),
    since: time.nullable().describe('When it was first seen in this state'),
    problem: z.string().nullable().describe('A failure of DHCP or of the internet'),
    tablets: z.array(witness),
  })
  .meta({ id: 'NetworkHealth' });
