// Errors and warnings as they are stored.
import * as z from 'zod/mini';
import { type Cure, CURE_CODES } from './cures.js';
import { ERROR_CODES, type Failure, type Warning } from './errors.js';

const text = z.optional(z.string());
const cureSchema: z.ZodMiniType<Cure> = z.object({
  code: z.enum(CURE_CODES),
  tablet: text,
  ssid: text,
  field: text,
  value: text,
});
const described = { message: z.string(), cure: z.optional(cureSchema) };

export const failureSchema: z.ZodMiniType<Failure> = z.object({
  code: z.enum(ERROR_CODES),
  ...described,
});

export const warningSchema: z.ZodMiniType<Warning> = z.object({ code: z.string(), ...described });
