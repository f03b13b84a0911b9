import { toFailure, WifleetError } from '../common/errors.js';
import type { RunView } from '../runs/run.types.js';
import { note, printJson } from './print/output.js';

export const EXIT = { done: 0, error: 1, differs: 2 } as const;

export function reportError(error: unknown, asJson: boolean): void {
  const failure = toFailure(error);
  if (asJson) printJson({ ...(error instanceof WifleetError && error.details), error: failure });
  for (const line of failure.message.split('\n')) note(`Error (${failure.code}): ${line}`);
  process.exitCode = EXIT.error;
}

export function exitCodeOf({ devices }: RunView): number {
  if (devices.some(({ error }) => error)) return EXIT.error;
  const differs = devices.some(({ status }) => status === 'drifted' || status === 'would-change');
  return differs ? EXIT.differs : EXIT.done;
}
