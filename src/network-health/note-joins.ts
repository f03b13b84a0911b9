import { createHash } from 'node:crypto';
import type { ListedSecurity } from '../android/read/dump/entry.js';
import type { Snapshot } from '../android/read/snapshot.js';
import type { Joins } from '../tablets/tablet-record.js';
import type { Catalogue } from '../networks/catalogue.js';
import type { TabletRun } from '../runs/tablet-run.js';
import type { Hashes } from '../tablets/state/holdings.js';
import type { FoundDiff } from '../wifi/diff.js';
import { unsupportedIn } from '../wifi/finding.js';
import { hasSecurity } from '../wifi/namesakes.js';
import { isEap, type NetworkProfile } from '../wifi/network.js';
import { type Ssid, ssidLabel } from '../wifi/ssid.js';
import type { StoredNetwork } from '../wifi/store-document.js';
import { SIGN_IN_FIELDS } from '../wifi/verdict.js';
import { nextEvidence } from './evidence.js';

/** Evidence counts only while a network's mark stays the same. */
export function credentialsMark(catalogue: Catalogue, network: NetworkProfile): string {
  const { security, eap, options } = network;
  const signIn =
    eap &&
    createHash('sha256')
      .update(
        JSON.stringify([
          eap.method,
          eap.identity,
          eap.anonymousIdentity,
          eap.phase2,
          eap.domain,
          options?.caCert,
        ]),
      )
      .digest('base64url')
      .slice(0, 8);
  return `${catalogue.passwordHash(network)}${security}${signIn ?? ''}`;
}

/** Android lists WPA3-Enterprise as it does any other EAP. */
function listedSecurity(security: StoredNetwork['security']): ListedSecurity {
  return isEap(security) ? 'eap' : security;
}

/** Takes what Android remembers of its joins from a look that was made anyway. */
export function noteJoins(
  { tablet, record, catalogue, wanted, run, observed }: TabletRun,
  { dump, loaded }: Snapshot,
  { found, edit, findings }: FoundDiff,
  { managed, rewritten }: { managed: Hashes; rewritten?: ReadonlySet<Ssid> },
): void {
  const earlier = observed.joins ?? record.joins;
  // One time for the whole run, so that its tablets count as seen at once.
  const times = { now: run.startedAt.getTime(), lastLook: earlier?.lookedAt ?? 0 };
  const wrong = edit.put.filter(
    ({ cause, fields = [] }) =>
      cause === 'missing' ||
      cause === 'not-loaded' ||
      fields.some((field) => SIGN_IN_FIELDS.includes(field)),
  );
  const wrongSsids = new Set(wrong.map(({ network }) => network.ssid));
  const unsupported = unsupportedIn(findings);
  const entries = new Map(found.map((entry) => [`${entry.ssid} ${entry.security}`, entry]));
  // What it said of a network that it no longer gets is still true.
  const stillKnown = Object.entries(earlier?.networks ?? {}).filter(([ssid]) =>
    catalogue.bySsid.has(ssid as Ssid),
  );
  const networks: Joins['networks'] = Object.fromEntries(stillKnown);
  const merged = found.filter((entry) => entry.merged);

  for (const network of wanted.networks) {
    const { ssid, security } = network;
    const known = earlier?.networks[ssid];
    const stored =
      entries.get(`${ssid} ${security}`) ??
      merged.find((entry) => entry.ssid === ssid && hasSecurity(entry, security));
    const listedAs = listedSecurity(stored?.security ?? security);
    const listed =
      loaded && stored ? dump?.named(ssid).find((one) => one.security === listedAs) : undefined;
    const attempts = dump?.attempts(ssid, listedAs) ?? [];
    if (!stored && !known && attempts.length === 0) continue;
    const isDisabledForGood = listed?.isDisabledForGood ?? stored?.disabled;
    networks[ssid] = nextEvidence(
      known,
      {
        mark: credentialsMark(catalogue, network),
        isRight:
          stored !== undefined &&
          !wrongSsids.has(ssid) &&
          !(unsupported.size > 0 && unsupported.has(ssidLabel(ssid))),
        isRewritten: rewritten?.has(ssid) === true,
        isManaged: ssid in managed,
        isPasswordUnseen: stored?.password === null,
        isCurrent: listed?.isCurrent === true,
        everConnected: listed ? listed.everConnected : stored?.everConnected,
        disabledReason: listed ? listed.disabledReason : stored?.disabledReason,
        wasRefusedLately: listed?.wasRefusedLately === true,
        verdictMayBeOld: tablet.store.format === 'conf' && isDisabledForGood === true,
        hasNoInternet: listed?.hasNoInternet === true,
        attempts,
      },
      times,
    );
  }
  observed.joins = { lookedAt: times.now, networks };
}
