import { posix } from 'node:path';
import { isOurCaFile } from '../../wifi/ca-file.js';
import type { SideFiles } from '../../wifi/store-document.js';
import { md5Of } from '../shell/staging.js';

/** A store and its side files. A backup from before side files were kept has none. */
export interface NewFiles {
  bytes: Buffer;
  sideFiles?: SideFiles;
}

/** What has to travel to a tablet, and what has to go from it. */
export interface Delivery {
  /** Named `MD5.store`, or `MD5.N-NAME` for the file NAME in the Nth of `folders`. */
  files: { name: string; bytes: Buffer }[];
  folders: string[];
  removals: string[];
}

// A request is short. The next write removes the rest.
const MOST_REMOVALS = 8;

export function deliveryOf({ bytes, sideFiles: given }: NewFiles, present: SideFiles): Delivery {
  const sideFiles =
    given ?? Object.fromEntries(Object.entries(present).filter(([path]) => !isOurCaFile(path)));
  const changed = Object.entries(sideFiles).filter(
    ([path, content]) => !present[path]?.equals(content),
  );
  const folders = [...new Set(changed.map(([path]) => posix.dirname(path)))];
  const nameOf = (path: string): string =>
    `${folders.indexOf(posix.dirname(path))}-${posix.basename(path)}`;
  return {
    files: [
      ...changed.map(([path, content]) => ({
        name: `${md5Of(content)}.${nameOf(path)}`,
        bytes: content,
      })),
      { name: `${md5Of(bytes)}.store`, bytes },
    ],
    folders,
    removals: Object.keys(present)
      .filter((path) => !(path in sideFiles))
      .slice(0, MOST_REMOVALS),
  };
}
