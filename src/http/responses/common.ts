// A schema with an `id` is a component of the OpenAPI document, and a type of the console.
import { z } from 'zod';
import { CURE_CODES } from '../../common/cures.js';
import { ERROR_CODES } from '../../common/errors.js';

export const count = z.int().min(0);
export const time = z.string().meta({ format: 'date-time' });
export const texts = z.array(z.string());

type PageFields<Item extends z.ZodType> = Record<'total' | 'offset' | 'limit', typeof count> & {
  items: z.ZodArray<Item>;
};

export function paged<Item extends z.ZodType>(item: Item): z.ZodObject<PageFields<Item>> {
  return z.object({ items: z.array(item), total: count, offset: count, limit: count });
}

export const errorCode = z.enum(ERROR_CODES).meta({ id: 'ErrorCode' });

export const cure = z
  .object({
    code: z.enum(CURE_CODES).meta({ id: 'CureCode' }),
    tablet: z.string().optional().describe('The serial of the tablet that it is for'),
    ssid: z.string().optional(),
    field: z.string().optional().describe('The field of an import that it is for'),
    value: z.string().optional().describe('A value to suggest, such as an encoding'),
  })
  .meta({ id: 'Cure', description: 'What would put it right, for a client to put into words' });

export const failure = z
  .object({ code: errorCode, message: z.string(), cure: cure.optional() })
  .meta({ id: 'Failure' });

export const warning = z
  .object({ code: z.string(), message: z.string(), cure: cure.optional() })
  .meta({ id: 'Warning' });
