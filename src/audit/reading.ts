import type { TabletRun } from '../runs/tablet-run.js';
import { ANY_PASSWORD, type Hashes } from '../tablets/state/holdings.js';
import type { Reading } from '../tablets/state/tablet-state.js';
import type { FoundDiff } from '../wifi/diff.js';
import { unsupportedIn } from '../wifi/finding.js';
import { isRawPsk } from '../wifi/network.js';
import { type Ssid, ssidLabel } from '../wifi/ssid.js';
import type { Put } from '../wifi/store-document.js';

/** What a diff says of a tablet's passwords. `believed` stands in for those that cannot be read. */
export function readingOf(
  { tablet, catalogue, wanted }: TabletRun,
  { findings, found, edit }: FoundDiff,
  believed: Hashes,
): Reading {
  const cannotJoin = new Set(edit.put.filter(preventsJoining).map(({ network }) => network.ssid));
  // The tablet does have the password with which it has joined, and the admin may yet adopt it.
  const hasJoined = new Set(
    edit.put
      .filter(({ cause }) => cause === 'joined-with-other-password')
      .map(({ network }) => network.ssid),
  );
  const unsupported = unsupportedIn(findings);
  const inPlace: Hashes = {};
  for (const network of wanted.networks) {
    const { ssid } = network;
    if (cannotJoin.has(ssid) || (unsupported.size > 0 && unsupported.has(ssidLabel(ssid))))
      continue;
    inPlace[ssid] = catalogue.passwordHash(network);
  }

  const has = { ...inPlace };
  const uncertain: [Ssid, string][] = [];
  for (const { ssid, password } of found) {
    // A derived key does not say which passphrase it came from.
    const isReadable = password !== null && !isRawPsk(password);
    if (ssid in inPlace && (!isReadable || catalogue.bySsid.get(ssid)?.password === password))
      continue;
    const belief = password === null ? believed[ssid] : undefined;
    const hash = isReadable ? catalogue.passwordHash({ ssid, password }) : (belief ?? ANY_PASSWORD);
    const isUsable =
      !(ssid in has) && (belief !== undefined || hasJoined.has(ssid) || !cannotJoin.has(ssid));
    if (isUsable && hash !== ANY_PASSWORD) has[ssid] = hash;
    else uncertain.push([ssid, hash]);
  }
  return {
    findings,
    wanted: { digest: wanted.digest, count: wanted.networks.length },
    inPlace,
    has,
    uncertain,
    storeFormat: tablet.store.format,
  };
}

function preventsJoining({ cause, fields = [] }: Put): boolean {
  const isWrong = fields.includes('password') || fields.includes('security');
  return isWrong || cause === 'missing' || cause === 'not-loaded';
}
