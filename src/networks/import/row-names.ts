import type { ImportSource, Place, UnreadRow } from '../../formats/source.js';
import type { ImportProblem } from '../../spreadsheet/problems.js';
import type { Network } from '../../wifi/network.js';
import { MAX_SSID_BYTES, MIN_PASSPHRASE_BYTES } from '../../wifi/rules.js';
import { type Ssid, ssidLabel, ssidText } from '../../wifi/ssid.js';

const COMPARED_ROWS = 200;

/**
 * Names the network of a faulty row. If its cells are swapped or have slipped, the "SSID" is a
 * password, so a name is shown only if something speaks for its being one.
 */
export class RowNames {
  private readonly byPlace = new Map<string, UnreadRow>();
  private readonly firstWords = new Set<string>();
  private readonly nameLooks = new Set<string>();
  private readonly passwordLooks = new Set<string>();

  constructor(
    { rows, unread }: ImportSource,
    private readonly catalogue: ReadonlyMap<Ssid, Network>,
  ) {
    for (const row of [...unread, ...rows]) this.byPlace.set(placeKey(row), row);
    for (const {
      ssid,
      patch: { password = '' },
    } of rows.slice(0, COMPARED_ROWS)) {
      if (password.length < MIN_PASSPHRASE_BYTES) continue;
      this.firstWords.add(firstWord(ssidLabel(ssid)));
      this.nameLooks.add(lookOf(ssidLabel(ssid)));
      this.passwordLooks.add(lookOf(password));
    }
    this.firstWords.delete('');
  }

  /** `allowsShortKey` says that even a short text could be this row's password. */
  safeName(row: UnreadRow, allowsShortKey = false): string | undefined {
    const ssid = row.ssid ?? row.likelySsid;
    if (!ssid) return undefined;
    const name = ssidLabel(ssid);
    const isTooShortForKey = ssid.length / 2 < MIN_PASSPHRASE_BYTES && !allowsShortKey;
    if (this.catalogue.has(ssid) || isTooShortForKey) return name;
    if (row.isShort || ssid.length / 2 > MAX_SSID_BYTES || ssidText(ssid) === undefined)
      return undefined;
    const look = lookOf(name);
    const looksLikeNames = this.nameLooks.has(look) && !this.passwordLooks.has(look);
    return looksLikeNames || this.firstWords.has(firstWord(name)) ? name : undefined;
  }

  /** The problem, with the name of its row's network where that can be shown. */
  named(problem: ImportProblem): ImportProblem {
    const row = problem.name === undefined && this.byPlace.get(placeKey(problem));
    const name = row && this.safeName(row);
    return name ? { ...problem, name } : problem;
  }
}

function placeKey({ file = '', row = 0 }: Partial<Place>): string {
  return `${row} ${file}`;
}

/** "Flat" of "Flat 12". A longer word with nothing after it could be a password by itself. */
function firstWord(name: string): string {
  return /^\p{L}+(?=[ _-]?\p{L}?\d{1,4}\p{L}?$| \p{Lu})/u.exec(name)?.[0] ?? '';
}

/** Whether it begins with a capital, and has a space. */
function lookOf(text: string): string {
  return [/^\p{Lu}/u.test(text), text.includes(' ')].join();
}
