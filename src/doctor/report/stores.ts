import { posix } from 'node:path';
import type { AdbLink } from '../../adb/link.js';
import { parseFileFacts } from '../../android/read/file-facts.js';
import type { RootWay } from '../../android/shell/root.js';
import type { Deadlines } from '../../common/deadlines.js';
import { ask } from './ask.js';
import { allowList, indented } from './lines.js';
import { storeShape } from './store-shape.js';

/** All of them on every version: which ones exist is itself worth knowing of an unknown Android. */
const STORES = Object.entries({
  conf: '/data/misc/wifi/wpa_supplicant.conf',
  xml: '/data/misc/wifi/WifiConfigStore.xml',
  apex: '/data/misc/apexdata/com.android.wifi/WifiConfigStore.xml',
});
const storeLabel = allowList(`
  wifi_data_file apex_wifi_data_file apex_system_server_data_file system_data_file shell_data_file
  unlabeled
`);

export async function describeStores(
  link: AdbLink,
  root: RootWay,
  deadlines: Deadlines,
): Promise<string[]> {
  const commands = STORES.flatMap(([name, path]): [string, string][] => [
    [`${name}Facts`, `ls -ln ${path} && ls -Z ${path}`],
    [name, `cat ${path}`],
  ]);
  const parts = await ask(link, deadlines, Object.fromEntries(commands), root);
  return STORES.flatMap(([name, path]) => {
    const listing = parts[`${name}Facts`]?.text ?? '';
    const content = parts[name];
    if (content?.exitCode === 0) {
      const shape = storeShape(content.bytes, name === 'conf' ? 'conf' : 'xml');
      return indented(path, [describeFile(listing, path), ...shape]);
    }
    return `${path}: ${listing.includes('No such file') ? 'absent' : 'not read'}`;
  });
}

function describeFile(listing: string, path: string): string {
  const file = parseFileFacts(listing, posix.basename(path));
  if (!file) return 'Owner unknown: the answer of ls was not understood';
  const label = file.label ? storeLabel(file.label.split(':')[2]) : 'none';
  return `Owner ${file.uid}:${file.gid}, mode ${file.mode.toString(8)}, label ${label}`;
}
