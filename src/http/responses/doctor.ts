import { z } from 'zod';
import { cure, errorCode } from './common.js';
import { method } from './runs.js';

export const check = z
  .object({
    subject: z.string(),
    name: z.string().optional().describe('For a tablet: what the admin calls it'),
    number: z.number().optional().describe('For a tablet: its number in the report'),
    status: z.enum(['ok', 'note', 'warning', 'failed']),
    code: errorCode.optional(),
    message: z.string(),
    cure: cure.optional(),
    methods: z.array(method).optional().describe('The ways in which a tablet can be provisioned'),
  })
  .meta({ id: 'Check' });
