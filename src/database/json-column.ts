import type { ZodMiniType } from 'zod/mini';
import { WifleetError } from '../common/errors.js';

/** Reads stored JSON. `column` names it in the error, which never quotes the value. */
export function parseColumn<T>(schema: ZodMiniType<T>, json: string, column: string): T {
  try {
    return schema.parse(JSON.parse(json));
  } catch {
    const message = `The database holds something in ${column} that wifleet did not write.`;
    throw new WifleetError('DATABASE_DAMAGED', message, { cure: { code: 'restore-backup' } });
  }
}
