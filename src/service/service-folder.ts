import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { systemCode, WifleetError } from '../common/errors.js';
import { createInHome, PRIVATE_FOLDER } from '../database/home.js';

/** Holds what belongs to the service on this computer, and so is in no backup of the database. */
export function serviceFolder(home: string): string {
  return join(home, 'service');
}

/** Makes the folder when it is absent, and gives the path of a file in it. */
export function prepareServiceFile(home: string, name: string): string {
  const folder = serviceFolder(home);
  createInHome(home, () => mkdirSync(folder, { recursive: true, mode: PRIVATE_FOLDER }));
  return join(folder, name);
}

export function listServiceFiles(home: string, pattern: RegExp): string[] {
  try {
    return readdirSync(serviceFolder(home))
      .filter((name) => pattern.test(name))
      .map((name) => join(serviceFolder(home), name));
  } catch (error) {
    if (systemCode(error) !== 'EACCES') return [];
    // A service may be running, so "none" would be a false answer.
    const message = `Cannot read ${serviceFolder(home)}. Run this as the user who started wifleet.`;
    throw new WifleetError('SERVICE_FAILED', message);
  }
}
