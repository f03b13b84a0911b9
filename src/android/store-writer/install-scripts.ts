// A request is short, so these scripts take the guard's gate from the shell variable `gate`.
import { androidHas } from '../../wifi/android-versions.js';
import { chain, sequence } from '../shell/script.js';
import { SYSTEM_ID, WIFI_ID } from '../stores/wifi-store.js';
import type { AndroidTablet } from '../tablet.js';
import type { Delivery } from './delivery.js';
import type { Guard } from './guard.js';

/** Copies each pushed file next to the store, gives it owner, mode and label, and checks its bytes. */
export function copyScript(tablet: AndroidTablet, { staging }: Guard): string {
  const { uids, gid, mode, label } = tablet.store;
  // MD5 is the one hash that every version has.
  const md5 = !androidHas(tablet.api, 'toybox') && !tablet.inRecovery ? 'md5' : 'md5sum';
  const owners = [
    `*.store) o=${uids[0]}:${gid} m=${mode.toString(8)}`,
    // The supplicant reads a CA, and the framework its own files.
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
    relabel(tablet, '$f', label),
    `h=$(${md5} $f)`,
    '{ [ "${h%% *}" = "${n%%.*}" ] || ! echo the bytes differ; }',
  );
  return chain(forEach('s', `${staging}/*`, copyOne), 'sync');
}

/**
 * Every move needs the gate. A file that the store names comes before it, and goes after it.
 * Until the shadow is gone, Android still reads the old store.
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
      relabel(tablet, '$t', label),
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

/** A recovery's `restorecon` may not know Android's labels. */
function relabel({ inRecovery }: AndroidTablet, file: string, label: string): string {
  return inRecovery
    ? `{ chcon ${label} ${file} || restorecon ${file} || :; }`
    : `{ restorecon ${file} || chcon ${label} ${file}; }`;
}

/** Fails if any round does. */
function forEach(variable: string, glob: string, command: string): string {
  return `{ ${sequence('bad=', `for ${variable} in ${glob}; do ${command} || bad=1; done`, '[ ! "$bad" ]')}; }`;
}
