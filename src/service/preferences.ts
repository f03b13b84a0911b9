import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { cannotWrite, PRIVATE_FILE } from '../common/private-file.js';
import { prepareServiceFile, serviceFolder } from './service-folder.js';

const FILE_NAME = 'preferences.json';

const schema = z.object({
  watch: z.optional(z.nullable(z.object({ fix: z.boolean(), enrol: z.boolean() }))),
  /** The hash of the key of which a copy was last saved. */
  savedKeyHash: z.optional(z.string()),
});

/** What was chosen in the console for this computer. A restored backup must not bring these along. */
export type Preferences = z.infer<typeof schema>;

/** A damaged file counts as none, which leaves watch off and the reminder on. */
export function readPreferences(home: string): Preferences {
  try {
    return schema.parse(JSON.parse(readFileSync(join(serviceFolder(home), FILE_NAME), 'utf8')));
  } catch {
    return {};
  }
}

export function savePreferences(home: string, change: Preferences): void {
  const path = prepareServiceFile(home, FILE_NAME);
  const draft = `${path}.part`;
  try {
    writeFileSync(draft, JSON.stringify({ ...readPreferences(home), ...change }), {
      mode: PRIVATE_FILE,
      flush: true,
    });
    renameSync(draft, path);
  } catch (error) {
    throw cannotWrite(path, error);
  }
}
