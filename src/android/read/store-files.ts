import { posix } from 'node:path';
import { WifleetError } from '../../common/errors.js';
import { CA_FILE_GLOB, caFolderFor, isOurCaFile } from '../../wifi/ca-file.js';
import type { Files, SideFiles } from '../../wifi/store-document.js';
import { type FileFacts, fileFactsScript, parseFileFacts } from './file-facts.js';
import { commandFailed } from '../shell/root.js';
import { type Commands, type Parts, sequence, startSection } from '../shell/script.js';
import { WIFI_ID } from '../stores/wifi-store.js';
import type { AndroidTablet } from '../tablet.js';

/** A tablet's store and the files beside it, as they were read. */
export interface StoreFiles extends Files {
  /** Where this tablet's supplicant may read a CA. */
  caFolder: string;
  /** The store's owner, mode and label. `null` when Android has made no store yet. */
  file: FileFacts | null;
}

export type StorePart = 'folder' | 'caFolder' | 'side' | 'store' | 'template' | 'facts';

/** A tablet that was upgraded to Android 9 may have only this folder. */
const OLD_CA_FOLDER = caFolderFor(0);
const FILE_PART = 'file:';
const FACTS_PART = 'facts:';

/** `$f` is the path of the file that Android would read. */
export function storeCommands(tablet: AndroidTablet, withFacts = true): Commands<StorePart> {
  const { store, storePath, api } = tablet;
  const shadow = store.shadowSuffix;
  const caFiles = [...new Set([OLD_CA_FOLDER, caFolderFor(api)])].map(
    (folder) => `${folder}/${CA_FILE_GLOB}`,
  );
  const readSideFile = sequence(
    startSection(`${FILE_PART}$p`),
    'cat $p 2>/dev/null',
    startSection(`${FACTS_PART}$p`),
    `case $p in *.pem) ${factsScript(tablet, '$p', '${p%/*}')};; esac`,
  );
  return {
    folder: sequence(
      `f=${storePath}`,
      shadow !== null && `[ -f $f${shadow} ] && f=$f${shadow}`,
      `[ -d ${store.folder} ]`,
    ),
    caFolder: `[ -d ${caFolderFor(api)} ]`,
    side: `for p in ${[...tablet.sidePaths, ...caFiles].join(' ')}; do [ ! -f $p ] || { ${readSideFile}; }; done`,
    store: '[ ! -e $f ] || cat $f 2>/dev/null',
    ...(store.templatePath && { template: `[ -e $f ] || cat ${store.templatePath} 2>/dev/null` }),
    facts: withFacts && `[ -e $f ] && { ${factsScript(tablet, '$f', store.folder)}; }`,
  };
}

function factsScript({ access }: AndroidTablet, file: string, folder: string): string {
  return fileFactsScript(file, folder, access.hasStatFormat);
}

export function toFiles(tablet: AndroidTablet, parts: Parts<StorePart>): Files {
  return { bytes: storeBytes(tablet, parts), sideFiles: sideFilesIn(parts) };
}

export function toStoreFiles(tablet: AndroidTablet, parts: Parts<StorePart>): StoreFiles {
  const files = toFiles(tablet, parts);
  const facts = parts.facts?.text ?? '';
  const file = parseFileFacts(facts, tablet.store.fileName);
  if (!file && parts.store?.bytes.length)
    throw commandFailed(`show the owner of ${tablet.storePath}`, facts);
  const caFolder = parts.caFolder?.exitCode === 0 ? caFolderFor(tablet.api) : OLD_CA_FOLDER;
  return { ...files, caFolder, file };
}

function storeBytes(tablet: AndroidTablet, parts: Parts<StorePart>): Buffer {
  if (parts.folder?.exitCode !== 0) {
    const cure = tablet.access.runsAndroid
      ? 'Unlock the tablet and let it finish starting.'
      : 'In TWRP, decrypt it if asked, then open Mount and tick Data.';
    const cause = `${tablet.store.folder} is not there, so /data is not mounted or is encrypted.`;
    throw new WifleetError('NOT_MOUNTED', `${cause} ${cure}`);
  }
  if (parts.store?.exitCode !== 0) throw commandFailed(`read ${tablet.storePath}`, '');
  if (parts.store.bytes.length > 0) return parts.store.bytes;
  return tablet.store.blank(parts.template?.bytes ?? Buffer.alloc(0));
}

/** A CA file that the supplicant cannot read is as good as missing. */
function sideFilesIn(parts: Parts<string>): SideFiles {
  const files: Record<string, Buffer> = {};
  for (const [name, part] of Object.entries(parts)) {
    if (!part || !name.startsWith(FILE_PART)) continue;
    const path = name.slice(FILE_PART.length);
    if (part.exitCode !== 0) throw commandFailed(`read ${path}`, '');
    const isCa = path.endsWith('.pem');
    const isUsable =
      isOurCaFile(path) && supplicantCanRead(path, parts[FACTS_PART + path]?.text ?? '');
    if (!isCa || isUsable) files[path] = part.bytes;
  }
  return files;
}

function supplicantCanRead(path: string, listing: string): boolean {
  const facts = parseFileFacts(listing, posix.basename(path));
  return facts?.uid === WIFI_ID && (facts.mode & 0o400) !== 0 && facts.label === facts.folderLabel;
}
