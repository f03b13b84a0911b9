import { WifleetError } from '../common/errors.js';
import { commandFailed } from './root.js';
import { type Commands, type Parts, sequence } from './script.js';
import type { AndroidTablet } from './tablet.js';

export type StorePart = 'folder' | 'store' | 'template';

/** Leaves the path of the file that Android would read in `$f`. */
export function storeCommands({ store, storePath }: AndroidTablet): Commands<StorePart> {
  const shadow = store.shadowSuffix;
  return {
    folder: sequence(
      `f=${storePath}`,
      shadow !== null && `[ -f $f${shadow} ] && f=$f${shadow}`,
      `[ -d ${store.folder} ]`,
    ),
    store: '[ ! -e $f ] || cat $f 2>/dev/null',
    ...(store.templatePath && { template: `[ -e $f ] || cat ${store.templatePath} 2>/dev/null` }),
  };
}

export function storeBytes(tablet: AndroidTablet, parts: Parts<StorePart>): Buffer {
  if (parts.folder?.exitCode !== 0) {
    const cure = tablet.inRecovery
      ? 'In TWRP, decrypt it if asked, then open Mount and tick Data.'
      : 'Unlock the tablet and let it finish starting.';
    const cause = `${tablet.store.folder} is not there, so /data is not mounted or is encrypted.`;
    throw new WifleetError('NOT_MOUNTED', `${cause} ${cure}`);
  }
  if (parts.store?.exitCode !== 0) throw commandFailed(`read ${tablet.storePath}`, '');
  if (parts.store.bytes.length > 0) return parts.store.bytes;
  return tablet.store.blank(parts.template?.bytes ?? Buffer.alloc(0));
}
