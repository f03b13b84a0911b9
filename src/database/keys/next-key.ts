// A rotation writes its key to a file of its own, commits, and then makes that file the key file.
// Until then every process looks for such files, so the database opens wherever a rotation stopped.
import { existsSync, readdirSync, readFileSync, realpathSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { systemCode } from '../../common/errors.js';
import { newId } from '../../common/ids.js';
import { createPrivateFile, flushName } from '../../common/private-file.js';
import { keyFile, readKey, writeNewKey } from './key.js';
import type { Vault } from './vault.js';

const NEXT = /\.next-([\w-]+)$/;
const RETIRED = /\.retired-[\w-]+$/;
const DRAFT = /\.((next|retired)-[\w-]+\.)?[\da-f-]{36}\.part$/;

/** Where the key file is a link, the key stays in the folder that the link leads to. */
function realKeyFile(home: string): string {
  return existsSync(keyFile(home)) ? realpathSync(keyFile(home)) : keyFile(home);
}

function besideKeyFile(home: string, ending: RegExp): string[] {
  const path = realKeyFile(home);
  try {
    return readdirSync(dirname(path))
      .filter((name) => name.replace(ending, '') === basename(path) && ending.test(name))
      .map((name) => join(dirname(path), name));
  } catch {
    return [];
  }
}

export function nextKeys(home: string): Vault[] {
  return besideKeyFile(home, NEXT).flatMap((path) => {
    try {
      return readKey(path) ?? [];
    } catch {
      // An emptied leftover must not stand in the way of the key that fits.
      return [];
    }
  });
}

export function retiredKeyFiles(home: string): string[] {
  return besideKeyFile(home, RETIRED);
}

export function isNextKey({ keySource }: Vault): boolean {
  return NEXT.test(keySource);
}

/** Call it under the rotation's lock: the files that it clears away are then of no rotation in progress. */
export function createNextKey(home: string): Vault {
  for (const path of besideKeyFile(home, DRAFT)) rmSync(path, { force: true });
  // A backup may have been made under it.
  for (const path of besideKeyFile(home, NEXT))
    renameSync(path, retiredKeyFile({ keySource: path }));
  const today = new Date().toISOString().slice(0, 10);
  return writeNewKey(`${realKeyFile(home)}.next-${today}-${newId()}`);
}

/** Where the old key is kept once `next` has taken its place. Earlier backups still need it. */
export function retiredKeyFile(next: Pick<Vault, 'keySource'>): string {
  return next.keySource.replace(NEXT, '.retired-$1');
}

/** Any number of processes may do this at once, or again. */
export function promoteNextKey(next: Vault, home: string): void {
  const path = realKeyFile(home);
  const ignoring = (code: string, step: () => void): void => {
    try {
      step();
    } catch (error) {
      if (systemCode(error) !== code) throw error;
    }
  };
  if (existsSync(path))
    ignoring('EEXIST', () => createPrivateFile(retiredKeyFile(next), readFileSync(path)));
  ignoring('ENOENT', () => renameSync(next.keySource, path));
  flushName(path);
  next.keySource = keyFile(home);
}
