import { z } from 'zod';
import { count, texts } from './common.js';
import { importColumn, importProblem } from './imports.js';

const labels = z.object({ name: z.string().nullable(), groups: texts, note: z.string() });

const tabletImportChange = labels.extend({
  kind: z.enum(['added', 'changed']),
  serial: z.string(),
  before: labels.optional().describe('What a changed tablet had'),
});

export const tabletImportColumn = importColumn
  .extend({ field: z.enum(['serial', 'name', 'groups', 'note']).nullable() })
  .meta({ id: 'TabletImportColumn' });

export const tabletImportReport = z
  .object({
    dryRun: z.boolean(),
    previewId: z.string().optional().describe('Of a dry run'),
    columns: z.array(tabletImportColumn),
    added: count,
    changed: count,
    unchanged: count,
    skipped: count,
    changes: z.array(tabletImportChange),
    errors: z.array(importProblem),
    warnings: z.array(importProblem),
  })
  .meta({ id: 'TabletImportReport' });
