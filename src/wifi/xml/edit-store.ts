import { WifleetError } from '../../common/errors.js';
import { utf8AsLatin1 } from '../../common/text.js';
import { caFolderFor } from '../ca-file.js';
import { ssidLabel } from '../ssid.js';
import type { KeyForm, Put, StoreEdit } from '../store-document.js';
import { whyUnsupported } from '../support.js';
import { configKey } from './config-key.js';
import type { Target } from './entry-values.js';
import { appending, applySplices, replacing, type Outline } from './outline.js';
import type { Entry } from './read-entry.js';
import { editEntry, keepsIdentity, newEntry } from './write-entry.js';

/** Offsets count bytes. */
export interface Store {
  bytes: Buffer;
  api: number;
  keyForm: KeyForm | null;
  root: Outline;
  list: Outline | undefined;
  entries: (Entry & { place: Outline })[];
}

export function editStore(store: Store, changes: StoreEdit): Buffer {
  const { bytes, api, root, list, entries } = store;
  const removed = new Set(changes.remove);
  const target: Target = {
    api,
    keyForm: changes.keyForm ?? store.keyForm ?? 'plain',
    caFolder: changes.caFolder ?? caFolderFor(api),
  };
  const puts = putsByKey(store, changes, target);
  const byPosition = new Map([...puts.values()].map((put) => [put.replaces, put]));
  // A put that a later one supersedes still takes the place of the entry that it named.
  for (const { replaces } of changes.put) if (replaces !== undefined) removed.add(replaces);

  const text = bytes.toString('latin1');
  const splices = entries.flatMap((entry, position) => {
    const { key, place } = entry;
    const put = byPosition.get(position);
    if (!put) return removed.has(position) || puts.has(key) ? [replacing(text, place, '')] : [];
    const xml = editEntry(bytes.toString('utf8', place.start, place.end), entry, put, target);
    return [replacing(text, place, utf8AsLatin1(xml))];
  });
  const added = [...puts.values()]
    .filter(({ replaces }) => replaces === undefined)
    .map(({ network }) => utf8AsLatin1(newEntry(network, target)));
  if (list) splices.push(appending(text, list, added));
  else if (added.length > 0) {
    splices.push(appending(text, root, ['<NetworkList>', ...added, '</NetworkList>']));
  }
  return Buffer.from(applySplices(text, splices), 'latin1');
}

/** One put for each ConfigKey. One that names no entry takes over a survivor with its key. */
function putsByKey({ api, entries }: Store, changes: StoreEdit, target: Target): Map<string, Put> {
  const named = new Set([...changes.remove, ...changes.put.map(({ replaces }) => replaces)]);
  const survivors = new Map<string, number>();
  entries.forEach(({ key }, position) => {
    if (!named.has(position)) survivors.set(key, position);
  });
  const puts = new Map<string, Put>();
  for (const put of changes.put) {
    const { network, replaces = -1 } = put;
    const reason = whyUnsupported(network, api);
    if (reason) {
      throw new WifleetError(
        'INVALID_INPUT',
        `Network "${ssidLabel(network.ssid)}" cannot go on this tablet. ${reason}. Change the network, or leave it out.`,
      );
    }
    const old = entries[replaces];
    const key = old && keepsIdentity(old, network, target) ? old.key : configKey(network, api);
    puts.set(key, { ...put, replaces: old ? replaces : survivors.get(key) });
  }
  return puts;
}
