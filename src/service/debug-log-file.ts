import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { debugLogPath, startDebugLog, stopDebugLog } from '../common/debug-log.js';
import { prepareServiceFile, serviceFolder } from './service-folder.js';

const FILE_NAME = 'debug.log';

/** The log that is being written, or else the last that the console turned on. */
export function debugLogFile(home: string): { path: string; isOn: boolean; bytes: number } {
  const path = debugLogPath() ?? join(serviceFolder(home), FILE_NAME);
  const bytes = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  return { path, isOn: debugLogPath() !== undefined, bytes };
}

/** Turning it on starts a new file, so that it holds only the fault that is being shown. */
export function switchDebugLog(home: string, isOn: boolean): void {
  if (!isOn) return stopDebugLog();
  if (debugLogPath() !== undefined) return;
  const path = prepareServiceFile(home, FILE_NAME);
  rmSync(path, { force: true });
  startDebugLog(path);
}
