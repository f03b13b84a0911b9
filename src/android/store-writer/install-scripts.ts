// A request is short, so these scripts take the guard's gate from the shell variable `gate`.
import { chain, sequence } from '../shell/script.js';
import { SYSTEM_ID, WIFI_ID } from '../stores/wifi-store.js';
import type { AndroidTablet } from '../tablet.js';
import type { Delivery } from './delivery.js';
import type { Guard } from './guard.js';

/** Copies each pushed file next to the store, gives it owner, mode and label, and checks its bytes. */
export function copyScript(tablet: AndroidTablet, { staging }: Guard): string {
  const { uids, gid, mode, label } = tablet.store;
  const { md5Tool, relabel } = tablet.access;
  const owners = [
    `*.store) o=${uids[0]}:${gid} m=${mode.toString(8)}`,
    // The supplicant reads a CA and its old conf file, and the framework its own files.
    ...(tablet.store.format === 'xml' ? [`*.conf) o=${WIFI_ID}:${WIFI_ID} m=660`] : []),
    `*.pem) o=${WIFI_ID}:${WIFI_ID} m=640`,
    `*) o=${SYSTEM_ID}:${SYSTEM_ID} m=600`,
  ];
  const copyOne = chain(
    'n=${s##*/}',
    'f=$gate/${n#*.}',
    `case $n in ${owners.join(';; ')};; esac`,
    // A move would keep the staging folder's label.
    'cp $s $f',
    'chown $o $f',
    'chmod $m $f',
    relabel('$f', label),
    `h=$(${md5Tool} $f)`,
    '{ [ "${h%% *}" = "${n%%.*}" ] || ! echo the bytes differ; }',
  );
  return chain(forEach('s', `${staging}/*`, copyOne), 'sync');
}

/**
 * Files are moved out of the gate folder, so nothing moves once the watchdog has deleted it. CA files
 * are added before the store, and old ones deleted after it. Android reads a leftover `.bak` in place
 * of the store, so the new store takes effect when that is gone.
 */
export function renameScript(tablet: AndroidTablet, { folders, removals }: Delivery): string {
  const { store, storePath } = tablet;
  const discard = (suffix: string | null): string | false =>
    suffix !== null && `{ [ ! -e ${storePath}${suffix} ] || mv ${storePath}${suffix} $gate/; }`;
  const moveSideFiles = (folder: string, position: number): string => {
    const label = `u:object_r:${folder.includes('vendor') ? 'wpa' : 'wifi'}_data_file:s0`;
    const moveOne = chain(
      `t=${folder}/\${f##*/${position}-}`,
      'mv $f $t',
      tablet.access.relabel('$t', label),
    );
    return forEach('f', `$gate/${position}-*`, moveOne);
  };
  return chain(
    ...folders.map(moveSideFiles),
    discard(store.sidecarSuffix),
    `mv $gate/store ${storePath}`,
    discard(store.shadowSuffix),
    removals.length > 0 && `rm -f ${removals.join(' ')}`,
    'sync',
  );
}

/** Fails if any round does. */
function forEach(variable: string, glob: string, command: string): string {
  return `{ ${sequence('bad=', `for ${variable} in ${glob}; do ${command} || bad=1; done`, '[ ! "$bad" ]')}; }`;
}
