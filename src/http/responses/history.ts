import { z } from 'zod';
import { ACTIVITY_ACTIONS } from '../../database/activity.js';
import { CHANGE_KINDS } from '../../networks/network-change.js';
import { count, texts, time } from './common.js';
import { networkField } from './imports.js';

const action = z.enum(ACTIVITY_ACTIONS);
const kind = z.enum(CHANGE_KINDS);
const fields = z.array(networkField).describe('Which fields changed, never their values');

export const activityView = z
  .object({
    id: z.string(),
    at: time,
    actor: z.string(),
    action,
    summary: z.string(),
    undoable: z.boolean().describe('It is the import that an undo would revert'),
    networkCount: count.nullable().describe('How many networks it changed; null if not known'),
  })
  .meta({ id: 'ActivityView' });

export const changedNetwork = z
  .object({ ssid: z.string(), ssidHex: z.string(), kind, fields })
  .meta({ id: 'ChangedNetwork' });

export const networkHistory = z
  .object({
    ssid: z.string(),
    changes: z.array(
      z.object({
        at: time,
        actor: z.string(),
        action,
        kind,
        fields,
        activity: z.string().describe('The id of the entry that it is part of, such as an import'),
        summary: z.string(),
      }),
    ),
    writes: z.array(
      z.object({
        at: time,
        run: z.string(),
        actor: z.string(),
        serial: z.string(),
        kind: z.enum(['written', 'removed']),
      }),
    ),
    complete: z.boolean().describe('false when what came before the oldest change is not known'),
  })
  .meta({ id: 'NetworkHistory' });

export const runWrite = z
  .object({ serial: z.string(), written: texts, removed: texts })
  .meta({ id: 'RunWrite', description: 'The networks that Android confirmed on one tablet' });
