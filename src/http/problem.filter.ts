import { STATUS_CODES } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { Response } from 'express';
import { type ErrorCode, toFailure, WifleetError } from '../common/errors.js';
import { sendErrorPage } from './error-page.js';
import { log } from './log.js';
import type { Problem } from './responses/problem.js';

// What is not listed is a tablet or its store in a state that rules the request out.
const DEFAULT_STATUS = 409;
const STATUSES: Partial<Record<ErrorCode, number>> = {
  INVALID_INPUT: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  TOO_LARGE: 413,
  IMPORT_FORMAT: 422,
  IMPORT_NO_HEADER: 422,
  IMPORT_INVALID: 422,
  IMPORT_EMPTY: 422,
  STORE_BINARY: 422,
  STORE_UNPARSEABLE: 422,
  STORE_VERSION: 422,
  RATE_LIMITED: 429,
  INTERNAL: 500,
  KEY_MISSING: 503,
  KEY_WRONG: 503,
  KEY_INVALID: 503,
  OUT_OF_MEMORY: 503,
  OUTPUT_FAILED: 503,
  DATABASE_DAMAGED: 503,
  DATABASE_MOVED: 503,
  DATABASE_UNAVAILABLE: 503,
  ADB_NOT_INSTALLED: 503,
  ADB_UNREACHABLE: 503,
  CANCELLED: 503,
};

/** Every error becomes RFC 9457 problem details here. */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  catch(thrown: unknown, host: ArgumentsHost): void {
    const error = recognise(thrown);
    const { code, message, cure } = toFailure(error);
    const status = STATUSES[code] ?? DEFAULT_STATUS;
    if (code === 'INTERNAL') log.error(message);
    const problem: Problem = {
      ...(error instanceof WifleetError && error.details),
      type: 'about:blank',
      title: STATUS_CODES[status] ?? 'Error',
      status,
      detail: message,
      code,
      cure,
    };
    const response = host.switchToHttp().getResponse<Response>();
    if (response.headersSent) return void response.end();
    if (sendErrorPage(response, problem)) return;
    if (status === 401) response.set('WWW-Authenticate', 'Bearer');
    if (status === 429) response.set('Retry-After', '60');
    response.status(status).type('application/problem+json').json(problem);
  }
}

/** The framework's own messages can quote the body, so they are replaced. */
function recognise(error: unknown): unknown {
  if (error instanceof WifleetError) return error;
  const status =
    error instanceof HttpException
      ? error.getStatus()
      : (error as { status?: number } | null)?.status;
  if (status === 404)
    return new WifleetError('NOT_FOUND', 'There is no such route. /api/docs lists them.');
  if (status === 413) {
    return new WifleetError(
      'TOO_LARGE',
      'The body is too large. JSON may have 256 KB, and an import 20 MB.',
    );
  }
  if (status === undefined || status >= 500) return error;
  return new WifleetError(
    'INVALID_INPUT',
    'The request cannot be read. Send valid JSON, and a URL-encoded path.',
  );
}
