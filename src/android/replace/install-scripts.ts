import type { Guard } from './guard.js';
import { chain } from '../script.js';
import type { AndroidTablet } from '../tablet.js';

/** Copies the pushed file next to the store, gives it owner, mode and label, and checks its bytes. */
export function copyScript({ store, api, inRecovery }: AndroidTablet, guard: Guard): string {
  const { uids, gid, mode, label } = store;
  // MD5 is the one hash that every version has. It only has to catch accidents.
  const md5 = api < 23 && !inRecovery ? 'md5' : 'md5sum';
  return chain(
    `f=${guard.gate}/store`,
    // A move would keep the staging folder's label.
    `cp ${guard.staging}/* $f`,
    `chown ${uids[0]}:${gid} $f`,
    `chmod ${mode.toString(8)} $f`,
    inRecovery
      ? `{ chcon ${label} $f || restorecon $f || :; }`
      : `{ restorecon $f || chcon ${label} $f; }`,
    `h=$(${md5} $f)`,
    `{ [ -f ${guard.staging}/\${h%% *} ] || ! echo the bytes differ; }`,
    'sync',
  );
}

/** Every move needs the gate. Until the shadow is gone, Android still reads the old store. */
export function renameScript({ store, storePath }: AndroidTablet, { gate }: Guard): string {
  const discard = (suffix: string | null): string | false =>
    suffix !== null && `{ [ ! -e ${storePath}${suffix} ] || mv ${storePath}${suffix} ${gate}/; }`;
  return chain(
    discard(store.sidecarSuffix),
    `mv ${gate}/store ${storePath}`,
    discard(store.shadowSuffix),
    'sync',
  );
}
