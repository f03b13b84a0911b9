import { z } from 'zod';
import { count, texts } from './common.js';
import { importProblem } from './imports.js';

const tabletImportChange = z.object({
  kind: z.enum(['added', 'changed']),
  serial: z.string(),
  name: z.string().nullable(),
  groups: texts,
});

export const tabletImportReport = z
  .object({
    dryRun: z.boolean(),
    added: count,
    changed: count,
    unchanged: count,
    changes: z.array(tabletImportChange),
    errors: z.array(importProblem),
    warnings: z.array(importProblem),
  })
  .meta({ id: 'TabletImportReport' });
