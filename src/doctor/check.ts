import type { ErrorCode } from '../common/errors.js';

export interface Check {
  subject: string;
  status: 'ok' | 'note' | 'warning' | 'failed';
  code?: ErrorCode;
  message: string;
}
