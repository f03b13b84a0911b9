import { StandardSchemaValidationPipe } from '@nestjs/common';
import { z } from 'zod';
import { WifleetError } from '../common/errors.js';

const MAX_PAGE = 5000;
const MAX_ISSUES = 20;

export const pageFields = {
  offset: z.coerce.number().int().min(0).max(1_000_000_000).default(0),
  limit: z.coerce.number().int().min(1).max(MAX_PAGE).default(100),
};
export const pageQuery = z.strictObject(pageFields);
export const flag = z.stringbool().optional();
export const shortText = z
  .string()
  .max(500)
  .regex(/^[^\0]*$/, 'must not hold a NUL character');

export const validationPipe = new StandardSchemaValidationPipe({
  exceptionFactory: (issues) => {
    const errors = issues.slice(0, MAX_ISSUES).map(({ path = [], message }) => ({
      field: path.map((part) => String(typeof part === 'object' ? part.key : part)).join('.'),
      message,
    }));
    const lines = errors.map(({ field, message }) => (field ? `${field}: ${message}` : message));
    return new WifleetError('INVALID_INPUT', `${lines.join('; ')}. /api/docs lists the fields.`, {
      errors,
    });
  },
});
