import type { FileFacts } from '../android/read/file-facts.js';
import { whyRadioIsOff } from '../android/read/radio.js';
import type { Snapshot } from '../android/read/snapshot.js';
import type { WifiStore } from '../android/stores/wifi-store.js';
import { isOurCaFile } from '../wifi/ca-file.js';
import type { FoundDiff } from '../wifi/diff.js';
import type { Finding } from '../wifi/finding.js';
import { type Ssid, ssidLabel } from '../wifi/ssid.js';
import type { SideFiles } from '../wifi/store-document.js';

export function permissionFindings(store: WifiStore, file: FileFacts | null): Finding[] {
  if (!file) return [];
  // The right label differs between builds, but is always the folder's own.
  const label = file.label && (file.folderLabel ?? store.label);
  const isHealthy =
    store.uids.includes(file.uid) &&
    file.gid === store.gid &&
    file.mode === store.mode &&
    (file.label === label || file.label === store.label);
  if (isHealthy) return [];
  const wanted = describe({ uid: store.uids[0], gid: store.gid, mode: store.mode, label });
  return [{ kind: 'permissions', drift: true, wanted, found: describe(file) }];
}

export function radioFindings({ radio }: Snapshot): Finding[] {
  const found = radio && whyRadioIsOff(radio);
  return found ? [{ kind: 'radio', drift: false, wanted: 'Wi-Fi on', found }] : [];
}

export const INTERRUPTED_FINDING: Finding = {
  kind: 'interrupted',
  drift: true,
  wanted: 'a finished run',
  found: 'a run was cut short; the next provision finishes it',
};

export const LEFTOVERS_FINDING: Finding = {
  ...INTERRUPTED_FINDING,
  found:
    'a run was cut short and left passwords in a staging folder; the next provision removes them',
};

export const UNCONFIRMED_FINDING: Finding = {
  kind: 'unconfirmed',
  drift: true,
  wanted: 'confirmed by Android',
  found: 'the file is right, but Android has not confirmed it, and cannot now',
};

/** Our passwords and CA files that lie outside the store, for a tablet that is being retired. */
export function leftBehindFindings(
  { found, edit }: FoundDiff,
  sideFiles: SideFiles,
  inOldConf: ReadonlySet<Ssid>,
): Finding[] {
  const removed = new Set(edit.remove);
  const inUse = new Set(found.filter((_, at) => !removed.has(at)).map(({ caPath }) => caPath));
  const caFiles = Object.keys(sideFiles).filter((path) => isOurCaFile(path) && !inUse.has(path));
  const retired = { kind: 'retired', drift: true, wanted: 'removed' } as const;
  return [
    ...Array.from(inOldConf, (ssid) => ({
      ...retired,
      ssid: ssidLabel(ssid),
      found: 'in the file that Android 7 left behind',
    })),
    ...caFiles.map((path) => ({ ...retired, found: `the CA file ${path}` })),
  ];
}

const NAMES: Partial<Record<number, string>> = {
  0: 'root',
  1000: 'system',
  1010: 'wifi',
  2000: 'shell',
};

function describe({ uid, gid, mode, label }: Omit<FileFacts, 'folderLabel'>): string {
  return `${NAMES[uid] ?? uid}:${NAMES[gid] ?? gid} ${mode.toString(8)} ${label ?? ''}`.trim();
}
