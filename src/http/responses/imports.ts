import { z } from 'zod';
import { networkPatch } from '../controllers/networks.schemas.js';
import { count, cure, texts, time } from './common.js';

export const networkField = z
  .enum(['ssid', ...networkPatch.keyof().options])
  .meta({ id: 'NetworkField' });

export const importProblem = z
  .object({
    file: z.string().optional().describe('Only when several files are imported together'),
    row: z.int().optional().describe("As the spreadsheet numbers it, or an entry's position"),
    column: z.string().optional(),
    name: z
      .string()
      .optional()
      .describe('The network or tablet, unless that text could be a password'),
    code: z.string(),
    message: z.string(),
    cure: cure.optional(),
  })
  .meta({ id: 'ImportProblem' });

export const importColumn = z
  .object({
    letter: z.string(),
    header: z.string().describe('Empty when the file has no header'),
    field: z
      .enum([...networkField.options, 'ssidHex', 'escaped'])
      .meta({ id: 'ImportField' })
      .nullable()
      .describe('null when the column is ignored'),
    samples: texts
      .optional()
      .describe('Its first values, on request. Possible passwords are masked'),
  })
  .meta({ id: 'ImportColumn' });

const importChange = z
  .object({
    kind: z.enum(['added', 'changed', 'removed']),
    ssid: z.string(),
    fields: z.array(networkField).optional().describe('Which fields changed, never their values'),
  })
  .meta({ id: 'ImportChange' });

const outdatedRow = z
  .object({
    ssid: z.string(),
    file: z.string().optional(),
    row: z.int(),
    fields: z.array(networkField),
    editedAt: time,
    editedBy: z.string(),
    kept: z.boolean().describe('The edit stays. Otherwise the row overwrites it'),
  })
  .meta({ id: 'OutdatedRow', description: 'It is as at the last import, but was edited since' });

const previewId = z.string().optional().describe('From a dry run. Send it back to do just that');

export const importReport = z
  .object({
    dryRun: z.boolean(),
    format: z.enum([
      'csv',
      'xlsx',
      'conf',
      'xml',
      'json',
      'windows',
      'onc',
      'mobileconfig',
      'keyfile',
      'qr',
      'eap-config',
      'mixed',
    ]),
    columns: z.array(importColumn),
    added: count,
    changed: count,
    unchanged: count,
    removed: count,
    skipped: count,
    changes: z.array(importChange),
    outdatedRows: z.array(outdatedRow),
    caughtUp: count.describe('Unchanged networks whose edits the rows now agree with'),
    replacing: z
      .object({ networks: count, lost: count })
      .optional()
      .describe('With replace: how many networks the list or the group has, and how many it loses'),
    previewId,
    errors: z.array(importProblem),
    warnings: z.array(importProblem),
  })
  .meta({ id: 'ImportReport' });

export const undoReport = z
  .object({
    summary: z.string().describe('The import that was undone'),
    restored: count,
    removed: count,
    kept: texts.describe('Networks that keep something from the import, as they were edited since'),
    stays: z
      .array(
        z.object({
          ssid: z.string(),
          kind: z.enum(['fields', 'whole', 'removed']),
          fields: z.array(networkField),
        }),
      )
      .describe('Every network that does not go back to just how it was'),
    previewId,
  })
  .meta({ id: 'UndoReport' });
