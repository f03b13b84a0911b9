import { systemCode, toFailure, WifleetError } from '../common/errors.js';
import type { RunView } from '../runs/run.types.js';
import { withCure } from './print/cures.js';
import { note, printJson } from './print/output.js';

export const EXIT = { done: 0, error: 1, differs: 2 } as const;

const OUT_OF_MEMORY = new WifleetError(
  'OUT_OF_MEMORY',
  'Node could not get the memory that it asked for. If virtual memory is limited (ulimit -v, or LimitAS in systemd), lift the limit, or set NODE_OPTIONS=--disable-wasm-trap-handler.',
);

/** V8 reserves about 10 GB of addresses for each WebAssembly module, of which it uses little. */
function isOutOfMemory(error: unknown): boolean {
  const { name, message = '' } = (error ?? {}) as Partial<Error>;
  return name === 'RangeError' && /out of memory|allocat/i.test(message);
}

let isOutputLost = false;

/** Whatever the command goes on to find, it has failed. */
export function reportLostOutput(error: unknown): void {
  if (isOutputLost) return;
  isOutputLost = true;
  const message = `Cannot write the output (${systemCode(error)}), so it is incomplete. Free some space on its disk, and run this again.`;
  reportError(new WifleetError('OUTPUT_FAILED', message), false);
  process.on('exit', () => (process.exitCode = EXIT.error));
}

/** The end of the process, for an error that nothing caught. */
export function reportUncaught(error: unknown, asJson: boolean): never {
  // A lack of memory fails several things at once.
  if (!isOutOfMemory(error) || process.exitCode !== EXIT.error) reportError(error, asJson);
  process.exit(EXIT.error);
}

export function reportError(error: unknown, asJson: boolean): void {
  const failure = toFailure(isOutOfMemory(error) ? OUT_OF_MEMORY : error);
  if (asJson) printJson({ ...(error instanceof WifleetError && error.details), error: failure });
  for (const line of withCure(failure).split('\n')) note(`Error (${failure.code}): ${line}`);
  process.exitCode = EXIT.error;
}

export function exitCodeOf({ devices }: RunView): number {
  if (devices.some(({ error }) => error)) return EXIT.error;
  const differs = devices.some(({ status }) => status === 'drifted' || status === 'would-change');
  return differs ? EXIT.differs : EXIT.done;
}
