import { posix } from 'node:path';
import { CA_FILE_GLOB, isOurCaFile } from '../../wifi/ca-file.js';
import { OLD_CONF_PATHS } from '../../wifi/side-files.js';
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
  /** Paths, or patterns of paths. */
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
    removals: removalsOf(present, sideFiles),
  };
}

function removalsOf(present: SideFiles, wanted: SideFiles): string[] {
  // The supplicant needs its conf file to start, even where it keeps no network there.
  const gone = Object.keys(present).filter(
    (path) => !(path in wanted) && !OLD_CONF_PATHS.includes(path),
  );
  const keepsNoCa = !Object.keys(wanted).some(isOurCaFile);
  const toPattern = (path: string): string =>
    keepsNoCa && isOurCaFile(path) ? `${posix.dirname(path)}/${CA_FILE_GLOB}` : path;
  return [...new Set(gone.map(toPattern))].slice(0, MOST_REMOVALS);
}
