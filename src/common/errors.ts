import type { Cure } from './cures.js';

/** Every code is public, and has a row in docs/reference/error-codes.md. */
export const ERROR_CODES = [
  // Requests and settings
  'INVALID_INPUT',
  'INVALID_SETTING',
  'NOT_FOUND',
  'CONFLICT',
  'STALE_PREVIEW',
  'UNAUTHENTICATED',
  'FORBIDDEN',
  'RATE_LIMITED',
  'TOO_LARGE',
  'CANNOT_LISTEN',
  'SERVICE_FAILED',
  'OUTPUT_FAILED',
  'OUT_OF_MEMORY',
  'INTERNAL',
  // Import
  'FILE_UNREADABLE',
  'IMPORT_FORMAT',
  'IMPORT_NO_HEADER',
  'IMPORT_INVALID',
  'IMPORT_EMPTY',
  'TOO_MANY_REMOVALS',
  // Database and key
  'KEY_MISSING',
  'KEY_WRONG',
  'KEY_INVALID',
  'DATABASE_UNAVAILABLE',
  'DATABASE_TOO_NEW',
  'DATABASE_DAMAGED',
  'DATABASE_DRIVER',
  'DATABASE_MOVED',
  'DATABASE_FOREIGN',
  // adb
  'ADB_NOT_INSTALLED',
  'ADB_INSTALL_FAILED',
  'ADB_UNREACHABLE',
  'ADB_RESTARTED',
  'NO_TABLETS',
  'NOT_ATTACHED',
  'UNAUTHORIZED',
  'OFFLINE',
  'NO_PERMISSIONS',
  'WRONG_MODE',
  'CONNECTION_LOST',
  'TIMEOUT',
  'CANCELLED',
  // Tablets
  'ROOT_MISSING',
  'ROOT_DENIED',
  'ROOT_UNANSWERED',
  'ROOT_NEEDED',
  'SHELL_CANNOT_ADD',
  'NEEDS_PIN',
  'SERIAL_NOT_UNIQUE',
  'ANDROID_UNSUPPORTED',
  'ANDROID_NOT_RUNNING',
  'LINK_OVER_WIFI',
  'TABLET_BUSY',
  'TABLET_RETIRED',
  'TABLET_LOST',
  'TOO_MANY_NETWORKS',
  'NOT_MOUNTED',
  'DISK_FULL',
  'COMMAND_FAILED',
  // Stores and provisioning
  'STORE_MISSING',
  'STORE_BINARY',
  'STORE_UNPARSEABLE',
  'STORE_VERSION',
  'QUIET_FAILED',
  'WRITE_EXPIRED',
  'VERIFICATION_FAILED',
  'ROLLBACK_FAILED',
  'BACKUP_INCOMPATIBLE',
  'INTERRUPTED',
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

export interface Failure {
  code: ErrorCode;
  message: string;
  cure?: Cure;
}

/** Something to know that stops nothing. Programs go by its code, and never by its words. */
export interface Warning {
  code: string;
  message: string;
  cure?: Cure;
}

/** An expected failure. Its message names the cause and the cure, and never holds a secret. */
export class WifleetError extends Error implements Failure {
  readonly cure?: Cure;
  /** Added to the JSON form of the error. */
  readonly details: object;

  constructor(
    readonly code: ErrorCode,
    message: string,
    details: { cure?: Cure | undefined; [key: string]: unknown } = {},
  ) {
    super(message);
    this.name = 'WifleetError';
    ({ cure: this.cure, ...this.details } = details);
  }
}

export function toError({ code, message, cure }: Failure): WifleetError {
  return new WifleetError(code, message, { cure });
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): boolean {
  return error instanceof WifleetError && codes.includes(error.code);
}

/** The `code` that Node and the database drivers put on their errors. */
export function systemCode(error: unknown): string | undefined {
  const code: unknown = (error as { code?: unknown } | null)?.code;
  return typeof code === 'string' ? code : undefined;
}

/** A library's message can quote its input, so an unexpected error gives only its kind and place. */
export function toFailure(error: unknown): Failure {
  if (error instanceof WifleetError) {
    const { code, message, cure } = error;
    return { code, message, ...(cure && { cure }) };
  }
  const { name, stack } = (error ?? {}) as Partial<Error>;
  const kind = [name, systemCode(error)].filter(Boolean).join(' ');
  const frames = [...(stack ?? '').matchAll(/^ {4}at (?:async )?([\w.$<> ]+) \(.+:\d+\)$/gm)];
  const place =
    frames
      .slice(0, 4)
      .map(([, name]) => name)
      .join(' < ') || 'an unknown place';
  return { code: 'INTERNAL', message: `Unexpected ${kind} in ${place}. Please report this.` };
}
