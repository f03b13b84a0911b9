import { spawn } from 'node:child_process';
import {
  closeSync,
  existsSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { systemCode, WifleetError } from '../common/errors.js';
import { packagePath } from '../common/package.js';
import { poll } from '../common/poll.js';
import { cannotWrite, createPrivateFile, PRIVATE_FILE } from '../common/private-file.js';
import { isRunning } from '../common/processes.js';
import { RunningService } from './control.js';
import { prepareServiceFile } from './service-folder.js';

/** A first start after an upgrade migrates the database, under the eye of a virus scanner. */
const START_TIMEOUT_MS = 300_000;
const LOG_LINES_SHOWN = 8;

/** The running service, which is started in the background if there is none. */
export async function ensureService(home: string, port: number): Promise<RunningService> {
  for (const service of await RunningService.findAll(home)) {
    if (!service.status.isStopping) return service;
    // It still has the port, and its tablets.
    await service.stop();
  }
  const lock = await takeStartLock(home);
  try {
    return (await RunningService.findAll(home))[0] ?? (await startService(home, port));
  } finally {
    rmSync(lock, { force: true });
  }
}

/** Two double clicks in a row must not start two services. */
async function takeStartLock(home: string): Promise<string> {
  const lock = prepareServiceFile(home, 'starting.lock');
  const tryToTake = (): true | undefined => {
    try {
      createPrivateFile(lock, String(process.pid));
      return true;
    } catch (error) {
      if (systemCode(error) !== 'EEXIST') throw cannotWrite(lock, error);
      if (isAbandoned(lock)) rmSync(lock, { force: true });
      return undefined;
    }
  };
  await poll(Infinity, () => Promise.resolve(tryToTake()));
  return lock;
}

function isAbandoned(lock: string): boolean {
  try {
    const ageMs = Math.abs(Date.now() - statSync(lock).mtimeMs);
    return ageMs > START_TIMEOUT_MS || !isRunning(Number(readFileSync(lock, 'utf8')));
  } catch (error) {
    return systemCode(error) !== 'ENOENT';
  }
}

async function startService(home: string, port: number): Promise<RunningService> {
  const log = prepareServiceFile(home, 'service.log');
  const output = openLog(log);
  const args = ['serve', '--no-link', '--port', String(port), '--or-any-port'];
  const child = spawn(process.execPath, [packagePath('dist', 'main.js'), ...args], {
    detached: true,
    windowsHide: true,
    stdio: ['ignore', output, output],
  });
  closeSync(output);
  child.unref();
  let ending: string | undefined;
  child.on('error', (error) => (ending = `It could not be run (${systemCode(error)}).`));
  child.on('exit', (code, signal) => (ending = `It ended with ${signal ?? `code ${code}`}.`));

  const service = await poll(START_TIMEOUT_MS, async () => {
    if (ending) throw didNotStart(ending, log);
    return (await RunningService.findAll(home))[0];
  });
  if (service) return service;
  throw didNotStart('It is still starting. Try again in a few minutes.', log);
}

/** The log of the last start is kept too, as it may say why that one ended. */
function openLog(log: string): number {
  try {
    if (existsSync(log)) renameSync(log, log.replace(/\.log$/, '.previous.log'));
    return openSync(log, 'w', PRIVATE_FILE);
  } catch (error) {
    throw cannotWrite(log, error);
  }
}

function didNotStart(ending: string, log: string): WifleetError {
  const lines = readFileSync(log, 'utf8').trim().split(/\r?\n/).slice(-LOG_LINES_SHOWN).join(' ');
  const cause = lines ? `Its log, ${log}, says: ${lines}` : ending;
  return new WifleetError('SERVICE_FAILED', `wifleet did not start. ${cause}`);
}
