import { z } from 'zod';
import { KEY_COPY_STATES } from '../../service/key-copy.service.js';
import { count, texts, warning } from './common.js';

export const serviceView = z
  .object({
    isLocal: z.boolean().describe('Whether the caller may reach the key, restore and quit'),
    platform: z.string().describe("Node's word for the system, such as win32"),
    dataFolder: z.string(),
    database: z.enum(['sqlite', 'postgresql']),
    keyCopy: z.enum(KEY_COPY_STATES),
    debugLog: z.object({ isOn: z.boolean(), bytes: count }),
    adbOffer: z
      .object({ url: z.string(), termsUrl: z.string() })
      .nullable()
      .describe('The adb that can be fetched; null when there is one, or none is known'),
  })
  .meta({ id: 'ServiceView' });

export type ServiceView = z.output<typeof serviceView>;

export const restoreReport = z
  .object({
    networks: count,
    tablets: count,
    tokens: texts.describe('The tokens that work from now on, even if they were revoked since'),
    warnings: z.array(warning),
    replaced: z.string().nullable().describe('Where the database that was replaced is kept'),
  })
  .meta({ id: 'RestoreReport' });
