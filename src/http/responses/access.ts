import { z } from 'zod';
import { ROLES } from '../../access/principal.js';
import { time } from './common.js';

const principal = z.object({ name: z.string(), role: z.enum(ROLES).meta({ id: 'Role' }) });

export const tokenView = principal
  .extend({ createdAt: time, lastUsedAt: time.nullable() })
  .meta({ id: 'TokenView' });

export const newToken = principal
  .extend({
    token: z.string().describe('The secret, which is not stored'),
    address: z
      .string()
      .nullable()
      .describe(
        'Where another computer finds the console; null if the service listens on its own computer only',
      ),
  })
  .meta({ id: 'NewToken' });

export type NewToken = z.output<typeof newToken>;

export const sessionView = principal
  .extend({
    version: z.string(),
    watch: z
      .object({ fix: z.boolean(), enrol: z.boolean() })
      .nullable()
      .describe('null when the service does not watch'),
  })
  .meta({ id: 'SessionView' });

export type SessionView = z.output<typeof sessionView>;
