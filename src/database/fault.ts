import { WifleetError } from '../common/errors.js';

/** Trouble with the database itself, as a driver adapter reports it. */
export class DatabaseFault extends WifleetError {
  /** Prisma replaces an adapter's error with one of its own, and keeps only its code and this. */
  get meta(): { fault: DatabaseFault } {
    return { fault: this };
  }
}

/** The fault that a Prisma error stands for, if any. */
export function faultIn(error: unknown): DatabaseFault | undefined {
  const fault = (error as { meta?: { fault?: unknown } } | null)?.meta?.fault;
  return fault instanceof DatabaseFault ? fault : undefined;
}
