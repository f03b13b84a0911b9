import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { logDecision } from '../common/debug-log.js';
import { systemCode, WifleetError } from '../common/errors.js';
import { findProgram } from '../common/find-adb.js';
import { pauseFor } from '../common/poll.js';
import { printable } from '../common/text.js';

const START_TIMEOUT_MS = 15_000;
const LAST_WORDS_MS = 500;
const MAX_MESSAGE_LENGTH = 600;

const HOW_TO_INSTALL: Partial<Record<NodeJS.Platform, string>> = {
  linux: '"sudo apt install adb"',
  darwin: '"brew install android-platform-tools"',
  win32: '"winget install Google.PlatformTools"',
};

/**
 * Starts adb's own background server, as every adb command does. If adb ran and failed, it gives
 * the error to report should no server answer.
 */
export async function startLocalServer(
  program: string,
  port: number,
): Promise<WifleetError | undefined> {
  let timer: NodeJS.Timeout | undefined;
  try {
    const child = runAdb(program, ['-P', String(port), 'start-server'], 'stderr');
    let said = '';
    child.stderr?.on(
      'data',
      (chunk: Buffer) => (said = (said + chunk.toString()).slice(-MAX_MESSAGE_LENGTH)),
    );
    const closed = once(child, 'close').catch(() => undefined);
    timer = setTimeout(() => child.kill(), START_TIMEOUT_MS);
    await once(child, 'exit');
    // A server that has started can keep the pipe open for good.
    if (child.exitCode !== 0) await Promise.race([closed, pauseFor(LAST_WORDS_MS)]);
    child.stderr?.destroy();
    logDecision('start adb server', { port, exitCode: child.exitCode });
    return child.exitCode === 0 ? undefined : startFailed(child.exitCode, said, port);
  } catch (error) {
    const how = HOW_TO_INSTALL[process.platform] ?? 'your package manager';
    const cause = systemCode(error) === 'ENOENT' ? 'is not installed' : 'cannot be run';
    throw new WifleetError(
      'ADB_NOT_INSTALLED',
      `adb ${cause}. Get it with ${how} or from https://developer.android.com/tools/releases/platform-tools, and put it on the PATH or in WIFLEET_ADB.`,
    );
  } finally {
    clearTimeout(timer);
  }
}

function startFailed(exitCode: number | null, said: string, port: number): WifleetError {
  const ending = exitCode === null ? 'it was stopped before it finished' : `exit code ${exitCode}`;
  const words = printable(said.trim().replace(/\s*\n\s*/g, ' / ')) || 'nothing';
  return new WifleetError(
    'ADB_UNREACHABLE',
    `adb could not start its server (${ending}). It said: ${words}. Close other programs that use adb or port ${port}, and try again.`,
  );
}

/** `args` are plain words, which need no quoting. It can throw, or emit `error`. */
export function runAdb(program: string, args: string[], piped: 'stdout' | 'stderr'): ChildProcess {
  const options: SpawnOptions = {
    stdio: piped === 'stdout' ? ['ignore', 'pipe', 'ignore'] : ['ignore', 'ignore', 'pipe'],
    windowsHide: true,
  };
  const file = process.platform === 'win32' ? findProgram(program) : undefined;
  if (!file || !/\.(cmd|bat)$/i.test(file)) return spawn(file ?? program, args, options);
  // Only cmd.exe runs a script. Passed in a variable, no character of the path is its syntax.
  const env = { ...process.env, WIFLEET_ADB: file };
  return spawn(`"%WIFLEET_ADB%" ${args.join(' ')}`, { ...options, env, shell: true });
}
