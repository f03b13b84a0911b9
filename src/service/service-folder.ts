import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInHome } from '../database/home.js';

const PRIVATE_FOLDER = 0o700;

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
  } catch {
    return [];
  }
}
