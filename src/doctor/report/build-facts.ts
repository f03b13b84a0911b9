const PROPERTIES = [
  'ro.product.manufacturer',
  'ro.product.model',
  'ro.product.cpu.abi',
  'ro.board.platform',
  'ro.build.version.release',
  'ro.build.version.sdk',
  'ro.build.version.security_patch',
  'ro.build.id',
  'ro.build.type',
  'ro.build.fingerprint',
  'ro.debuggable',
  'ro.crypto.state',
  'sys.boot_completed',
  'init.svc.zygote',
  'init.svc.wpa_supplicant',
  'init.svc.p2p_supplicant',
];

/** The properties that every tablet of a firmware shares, out of all that `getprop` prints. */
export function buildFacts(getprop: string): string[] {
  const lines = getprop.matchAll(/^\[([\w.]+)\]: \[(.*)\]\r?$/gm);
  const values = new Map(Array.from(lines, ([, key = '', value = '']) => [key, value]));
  // A home-made build has its maker's user name in the fingerprint, and a cheap one its serial anywhere.
  const personal = ['ro.serialno', 'ro.boot.serialno', 'ro.build.user'].flatMap((key) => {
    const value = values.get(key) ?? '';
    return value.length >= 3 ? value : [];
  });
  return PROPERTIES.flatMap((key) => {
    const value = values.get(key)?.replace(/\beng\.[^.:/]+/, 'eng.*');
    if (!value) return [];
    const shown = personal.reduce((text, word) => text.replaceAll(word, '*'), value);
    return `${key}: ${shown.replace(/[^ -~]/g, '?').slice(0, 160)}`;
  });
}

/** From `su -v`, which prints such as `28.1:MAGISKSU`. AOSP's own su has no version. */
export function suVersion(output: string): string {
  if (output.includes('not found')) return 'not found';
  const [, version, maker] =
    /^v?(\d[\d.]{0,11})[^:\n]*:(MAGISKSU|SUPERSU|KernelSU|APatch)/im.exec(output) ?? [];
  return version ? `${maker ?? ''} ${version}` : 'no known version';
}
