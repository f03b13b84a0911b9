// A rotation writes its key to a file of its own, commits, and then makes that file the key file.
// Until then every process looks for such files, so the database opens wherever a rotation stopped.
// A key is only ever taken out of a file after a retired key file holds it.
import { existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { systemCode } from '../../common/errors.js';
import { newId } from '../../common/ids.js';
import { flushName } from '../../common/private-file.js';
import { followLink, namesIn } from '../home.js';
import { keyFile, newKeyText, readKey, toVault, writeKey } from './key.js';
import type { Vault } from './vault.js';

const NEXT = /\.next-([\w-]+)$/;
const RETIRED = /\.retired-[\w-]+$/;
const DRAFT = /\.((next|retired)-[\w-]+\.)?[\da-f-]{36}\.part$/;

function besideKeyFile(home: string, ending: RegExp): string[] {
  const path = followLink(keyFile(home));
  return namesIn(dirname(path))
    .filter((name) => name.replace(ending, '') === basename(path) && ending.test(name))
    .map((name) => join(dirname(path), name));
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

/** Call it under the database's write lock, so that no rotation still needs what it clears away. */
export function retireLeftoverKeys(home: string): void {
  for (const path of besideKeyFile(home, DRAFT)) rmSync(path, { force: true });
  for (const path of besideKeyFile(home, NEXT)) {
    // A backup may have been made under it.
    retire(readFileSync(path), path, home);
    rmSync(path, { force: true });
  }
}

export function createNextKey(home: string, text = newKeyText()): Vault {
  const today = new Date().toISOString().slice(0, 10);
  const path = `${followLink(keyFile(home))}.next-${today}-${newId()}`;
  writeKey(path, text, home);
  return toVault(text, path);
}

/** Makes `next` the key file. Any number of processes may do this at once, or again. */
export function promoteNextKey(next: Vault, home: string): void {
  const path = followLink(keyFile(home));
  // In this order, because another process may be renaming the second to the first.
  const present = existsSync(path) && readFileSync(path);
  if (existsSync(next.keySource)) {
    if (present) retire(present, next.keySource, home);
    try {
      renameSync(next.keySource, path);
    } catch (error) {
      if (systemCode(error) !== 'ENOENT') throw error;
    }
    flushName(path);
  }
  next.keySource = keyFile(home);
}

/** Keeps a key in a retired file that is named after `nextFile`, unless one holds it already. */
function retire(key: Buffer, nextFile: string, home: string): void {
  const holdsKey = (path: string): boolean => {
    try {
      return readFileSync(path).equals(key);
    } catch {
      return false;
    }
  };
  const usualName = nextFile.replace(NEXT, '.retired-$1');
  for (let name = usualName; !retiredKeyFiles(home).some(holdsKey); name += `-${newId()}`) {
    try {
      return writeKey(name, key, home);
    } catch (error) {
      if (systemCode(error) !== 'EEXIST') throw error;
    }
  }
}
