import { WifleetError } from '../common/errors.js';
import type { LoadedNetworks } from '../wifi/diff.js';
import { parseWifiDump } from './dumpsys.js';
import { type FileFacts, fileFactsScript, parseFileFacts, parseFreeBytes } from './file-facts.js';
import { parseRadio, type RadioState, readRadioScript } from './radio.js';
import { commandFailed } from './root.js';
import { type Section, sequence } from './script.js';
import type { AndroidTablet } from './tablet.js';

/** A tablet's store and what Android makes of it, at one moment. */
export interface Snapshot {
  bytes: Buffer;
  /** `null` when Android has made no store yet. */
  file: FileFacts | null;
  /** `null` when it was not asked for, or Android is not running. */
  radio: RadioState | null;
  /** `null` when Android cannot say: it is stopped, or up to 7.1 its Wi-Fi is off. */
  loaded: LoadedNetworks | null;
  freeBytes: number | null;
}

type Part = 'radio' | 'space' | 'dump' | 'folder' | 'facts' | 'store' | 'template';

export function storeCommands({ store, storePath }: AndroidTablet): Partial<Record<Part, string>> {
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

export function storeBytes(tablet: AndroidTablet, parts: Partial<Record<Part, Section>>): Buffer {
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

/** The dump comes first, so that the file is never older than the list it is judged with. */
export function snapshotCommands(tablet: AndroidTablet): Partial<Record<Part, string | false>> {
  return {
    dump: !tablet.inRecovery && 'dumpsys wifi',
    ...storeCommands(tablet),
    facts: `[ -e $f ] && { ${fileFactsScript('$f', tablet.store.folder, tablet.api >= 24 && !tablet.inRecovery)}; }`,
  };
}

export function toSnapshot(tablet: AndroidTablet, parts: Partial<Record<Part, Section>>): Snapshot {
  const bytes = storeBytes(tablet, parts);
  const file = parseFileFacts(parts.facts?.text ?? '', tablet.store.fileName);
  if (!file && parts.store?.bytes.length) {
    throw commandFailed(`show the owner of ${tablet.storePath}`, parts.facts?.text ?? '');
  }
  const dump = parseWifiDump(parts.dump?.text ?? '');
  const isCurrent = dump !== null && (dump.wifiEnabled || !tablet.store.owner.needsRadio);
  return {
    bytes,
    file,
    radio: parseRadio(parts.radio?.text ?? ''),
    loaded: isCurrent ? dump.loaded : null,
    freeBytes: parts.space?.exitCode === 0 ? parseFreeBytes(parts.space.text) : null,
  };
}

/** One request, which changes nothing. */
export async function takeSnapshot(
  tablet: AndroidTablet,
  ask: { radio?: boolean; space?: boolean } = {},
): Promise<Snapshot> {
  const parts = await tablet.run<Part>({
    radio: ask.radio === true && !tablet.inRecovery && readRadioScript(tablet.api),
    space: ask.space === true && 'df /data',
    ...snapshotCommands(tablet),
  });
  return toSnapshot(tablet, parts);
}
