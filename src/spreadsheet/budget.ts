import { WifleetError } from '../common/errors.js';
import { MAX_IMPORT_BYTES, MAX_NESTING, MAX_VALUES, tooManyBytes } from './limits.js';
import { wrongFormat } from './problems.js';

/**
 * What one import may still take. Every reader draws on the same budget, so that neither many files
 * nor documents inside documents can multiply the limits.
 */
export class Budget {
  private values = 0;

  constructor(private bytes = 0) {}

  get bytesLeft(): number {
    return MAX_IMPORT_BYTES - this.bytes;
  }

  /** `subject` begins the error's sentence, as in "The workbook unpacks to". */
  addBytes(count: number, subject: string): void {
    this.bytes += count;
    if (this.bytesLeft < 0) throw tooManyBytes(subject);
  }

  /** `depth` is that of an element or a container, where the outermost has 1. */
  addValue(depth = 0): void {
    if (depth > MAX_NESTING) {
      throw wrongFormat(
        `The file is nested more than ${MAX_NESTING} deep, as no list is. Check that it is the right one.`,
      );
    }
    if (++this.values <= MAX_VALUES) return;
    const limit = MAX_VALUES.toLocaleString('en-US');
    const message = `The import has more than the limit of ${limit} values. Split it, and import each part.`;
    throw new WifleetError('TOO_LARGE', message);
  }
}
