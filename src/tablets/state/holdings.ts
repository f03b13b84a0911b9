// Which passwords a tablet has, or may have. Each is known only by a keyed hash.
import type { Ssid } from '../../wifi/ssid.js';

export type Hashes = Partial<Record<Ssid, string>>;
export type HashLists = Partial<Record<Ssid, string[]>>;

/** In place of a hash: the password could be any. */
export const ANY_PASSWORD = '';

export interface Holdings {
  /** The password that was read on the tablet or, where none can be read, that Android confirmed. */
  has: Hashes;
  /** Others that it may have: in a write that was cut short, or in an entry that was not identified. */
  mayHave: HashLists;
  /** Those in the conf file that stays on a tablet after an update from Android 7. */
  leftBehind: HashLists;
  /** False until the tablet has been read. It may then have networks that are named nowhere above. */
  isKnown: boolean;
  storeFormat?: 'conf' | 'xml';
}

/** What one look at a tablet showed of its passwords. */
export interface SeenPasswords {
  has: Hashes;
  /** Entries that do not count as having the network. `ANY_PASSWORD` where theirs could not be told. */
  uncertain: [Ssid, string][];
  storeFormat: 'conf' | 'xml';
}

/** The first two releases recorded only the passwords that they wrote. */
export function holdingsFromManaged(managed: Hashes): Holdings {
  const entries = entriesOf(managed);
  const unknown = entries.filter(([, hash]) => hash === ANY_PASSWORD);
  return {
    has: Object.fromEntries(entries.filter(([, hash]) => hash !== ANY_PASSWORD)),
    mayHave: merge(unknown),
    leftBehind: {},
    isKnown: false,
  };
}

/** Every password that the tablet may have: given by us, seen on it, or in a write that was cut short. */
export function mayHold({ has, mayHave, leftBehind }: Holdings): HashLists {
  return merge(entriesOf(has), pairsOf(mayHave), pairsOf(leftBehind));
}

/** With `keepsEarlier`, what the look did not find still counts as possibly held. */
export function afterLook(
  before: Holdings,
  { has, uncertain, storeFormat }: SeenPasswords,
  keepsEarlier: boolean,
): Holdings {
  const earlier = (ssid: Ssid): string[] => [
    ...(before.has[ssid] === undefined ? [] : [before.has[ssid]]),
    ...(before.mayHave[ssid] ?? []),
  ];
  const candidates = uncertain.flatMap(([ssid, hash]) => {
    const hashes = hash === ANY_PASSWORD && earlier(ssid).length > 0 ? earlier(ssid) : [hash];
    return hashes.map((one): [Ssid, string] => [ssid, one]);
  });
  const kept = keepsEarlier ? [...entriesOf(before.has), ...pairsOf(before.mayHave)] : [];
  const wasUpdated = before.storeFormat === 'conf' && storeFormat === 'xml';
  return {
    has,
    mayHave: merge([...candidates, ...kept].filter(([ssid, hash]) => has[ssid] !== hash)),
    leftBehind: wasUpdated ? mayHold(before) : before.leftBehind,
    isKnown: true,
    storeFormat,
  };
}

/** While these networks are being written, each may have its old password or the new one. */
export function duringWrite(before: Holdings, touched: readonly Ssid[], next: Hashes): Holdings {
  const isTouched = new Set(touched);
  const ofTouched = (hashes: Hashes): [Ssid, string][] =>
    entriesOf(hashes).filter(([ssid]) => isTouched.has(ssid));
  return {
    ...before,
    has: Object.fromEntries(entriesOf(before.has).filter(([ssid]) => !isTouched.has(ssid))),
    mayHave: merge(pairsOf(before.mayHave), ofTouched(before.has), ofTouched(next)),
  };
}

/** For a tablet that may have been written since this was recorded. */
export function asOutdated(before: Holdings): Holdings {
  const known = [...entriesOf(before.has), ...pairsOf(before.mayHave)];
  const any = known.map(([ssid]): [Ssid, string] => [ssid, ANY_PASSWORD]);
  return { ...before, has: {}, mayHave: merge(known, any), isKnown: false };
}

/**
 * Takes every password that is not known for the catalogue's present one. A lost tablet cannot get
 * a later one, so changing the password then ends its exposure.
 */
export function assumingPresent(before: Holdings, present: Hashes): Holdings {
  const resolve = (lists: HashLists): [Ssid, string][] =>
    pairsOf(lists).map(([ssid, hash]) => [ssid, hash || (present[ssid] ?? ANY_PASSWORD)]);
  const unrecorded = before.isKnown ? [] : entriesOf(present).filter(([ssid]) => !before.has[ssid]);
  return {
    ...before,
    mayHave: merge(resolve(before.mayHave), unrecorded),
    leftBehind: merge(resolve(before.leftBehind)),
  };
}

export function entriesOf(hashes: Hashes): [Ssid, string][] {
  return Object.entries(hashes) as [Ssid, string][];
}

function pairsOf(lists: HashLists): [Ssid, string][] {
  return (Object.entries(lists) as [Ssid, string[]][]).flatMap(([ssid, hashes]) =>
    hashes.map((hash): [Ssid, string] => [ssid, hash]),
  );
}

function merge(...sources: [Ssid, string][][]): HashLists {
  const lists: HashLists = {};
  for (const [ssid, hash] of sources.flat()) {
    const list = (lists[ssid] ??= []);
    if (!list.includes(hash)) list.push(hash);
  }
  return lists;
}
