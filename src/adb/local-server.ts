import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { systemCode, WifleetError } from '../common/errors.js';

const START_TIMEOUT_MS = 15_000;

const HOW_TO_INSTALL: Partial<Record<NodeJS.Platform, string>> = {
  linux: '"sudo apt install adb"',
  darwin: '"brew install android-platform-tools"',
  win32: '"winget install Google.PlatformTools"',
};

/** Starts adb's own background server, as every adb command does. */
export async function startLocalServer(program: string, port: number): Promise<void> {
  const child = spawn(program, ['-P', String(port), 'start-server'], {
    stdio: 'ignore',
    windowsHide: true,
  });
  const timer = setTimeout(() => child.kill(), START_TIMEOUT_MS);
  try {
    await once(child, 'exit');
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
