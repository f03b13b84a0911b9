import { z } from 'zod';
import { SIGN_OUT_REASONS } from '../../access/principal.js';
import { cure, errorCode } from './common.js';
import { importColumn, importProblem } from './imports.js';
import { tabletImportColumn } from './tablet-imports.js';

/** An error's details are further members, so the object is open. */
export const problem = z
  .looseObject({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string(),
    code: errorCode,
    cure: cure.optional(),
    signedOut: z
      .enum(SIGN_OUT_REASONS)
      .meta({ id: 'SignOutReason' })
      .optional()
      .describe('Why the session in the cookie has ended'),
    errors: z
      .array(
        importProblem
          .extend({ field: z.string().optional(), code: z.string().optional() })
          .meta({ id: 'FieldProblem' }),
      )
      .optional()
      .describe('Each field of the request, or row of the file, that is invalid'),
    warnings: z.array(importProblem).optional(),
    reason: importProblem.optional().describe('The error or warning that the detail quotes'),
    stale: z.enum(['changed', 'expired', 'spent']).optional().describe('Why a preview was refused'),
    outcome: z.record(z.string(), z.unknown()).optional().describe('What came of a spent preview'),
    columns: z.array(z.union([importColumn, tabletImportColumn])).optional(),
  })
  .meta({ id: 'Problem', description: 'RFC 9457 problem details, with a code' });

export type Problem = z.output<typeof problem>;
