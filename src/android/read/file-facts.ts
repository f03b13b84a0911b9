export interface FileFacts {
  uid: number;
  gid: number;
  mode: number;
  /** SELinux labels; `null` where the tablet shows none. */
  label: string | null;
  folderLabel: string | null;
}

// `ls` is the one tool that every version has. Toolbox's prints no link count.
const LONG_LISTING =
  /^-([rwxsStT-]{9})\S?\s+(?:\d+\s+)?(\d+)\s+(\d+)\s+(?:[u?]\S*\s+)?\d+\s+(?:\d{4}-|[A-Z]\w\w )/m;
const LABEL = /\bu:object_r:\S+/;

/** Only toybox's `ls` shows ids and labels together. */
export function fileFactsScript(file: string, folder: string, hasToyboxLs: boolean): string {
  return hasToyboxLs ? `ls -lnZd ${folder} ${file}` : `ls -ln ${file}; ls -Zd ${folder} ${file}`;
}

export function parseFileFacts(text: string, fileName: string): FileFacts | null {
  const [, permissions, uid, gid] = LONG_LISTING.exec(text) ?? [];
  if (permissions === undefined) return null;
  const labelled = text.split('\n').filter((line) => LABEL.test(line));
  const labelOn = (line: string | undefined): string | null => LABEL.exec(line ?? '')?.[0] ?? null;
  return {
    uid: Number(uid),
    gid: Number(gid),
    mode: Number.parseInt(permissions.replace(/[^-]/g, '1').replaceAll('-', '0'), 2),
    label: labelOn(labelled.find((line) => line.includes(fileName))),
    folderLabel: labelOn(labelled.find((line) => !line.includes(fileName))),
  };
}

const KIB_PER_UNIT: Record<string, number> = { '': 1, K: 1, M: 1024, G: 1024 ** 2 };

/** Free bytes from `df`, whose fourth column is KiB (toybox) or has a unit (toolbox). */
export function parseFreeBytes(text: string): number | null {
  const free = text.split('\n').slice(1).join(' ').trim().split(/\s+/)[3] ?? '';
  const [, amount, unit = ''] = /^([\d.]+)([KMG]?)$/.exec(free) ?? [];
  return amount === undefined ? null : Number(amount) * (KIB_PER_UNIT[unit] ?? 1) * 1024;
}
