import type { Cure } from '../common/cures.js';
import type { ErrorCode } from '../common/errors.js';
import type { Method } from '../runs/run.types.js';

export interface Check {
  subject: string;
  /** For a tablet: what the admin calls it. */
  name?: string;
  /** For a tablet: the number under which the report has it. */
  number?: number;
  status: 'ok' | 'note' | 'warning' | 'failed';
  code?: ErrorCode;
  message: string;
  cure?: Cure;
  /** For a tablet that could be asked: the ways in which it can be provisioned. */
  methods?: Method[];
}
