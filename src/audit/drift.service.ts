import { Injectable } from '@nestjs/common';
import { capOf, type NetworkCap } from '../android/network-cap.js';
import type { Extras, Snapshot } from '../android/read/snapshot.js';
import { hasCode } from '../common/errors.js';
import { credentialsMark, noteJoins } from '../network-health/note-joins.js';
import { DerivedKeysService } from '../networks/derived-keys.service.js';
import type { TabletRun } from '../runs/tablet-run.js';
import { LearnedPasswordsRepository } from '../tablets/learned-passwords.repository.js';
import { type Belief, beliefOf } from '../tablets/state/tablet-state.js';
import type { FoundDiff, Scope } from '../wifi/diff.js';
import type { NetworkProfile } from '../wifi/network.js';
import { networksInOldConfs } from '../wifi/side-files.js';
import type { Ssid } from '../wifi/ssid.js';
import type { StoredNetwork } from '../wifi/store-document.js';
import { diffSnapshot, readTablet } from './read-tablet.js';
import {
  INTERRUPTED_FINDING,
  leftBehindFindings,
  LEFTOVERS_FINDING,
  radioFindings,
  UNCONFIRMED_FINDING,
} from './state-findings.js';
import { auditWarnings, listedNetworkWarnings } from './warnings.js';

export interface Inspection extends FoundDiff {
  snapshot: Snapshot;
  cap: NetworkCap | null;
}

export interface DiffOptions {
  belief: Belief;
  scope: Scope;
  /** The networks that were just written, so that earlier refusals no longer count. */
  written?: ReadonlySet<Ssid>;
}

/** Reads a tablet, and diffs it against what it should hold. */
@Injectable()
export class DriftService {
  constructor(
    private readonly keys: DerivedKeysService,
    private readonly learned: LearnedPasswordsRepository,
  ) {}

  /** It changes no state. The caller decides whether this look counts. */
  async inspect(tabletRun: TabletRun, scope: Scope, extras: Extras = {}): Promise<Inspection> {
    const { tablet, record, wanted, report, observed } = tabletRun;
    const state = tabletRun.state.current;
    const read = async (): Promise<Omit<Inspection, 'cap'>> => {
      const snapshot = await readTablet(tablet, extras, Boolean(state.unfinished?.radio));
      Object.assign(observed, snapshot.inventory);
      const diff = await this.diff(tabletRun, snapshot, { belief: beliefOf(state), scope });
      return { snapshot, ...diff };
    };
    report.step('read');
    report.warn(...auditWarnings(tabletRun));
    const inspection = await read().catch((error: unknown) => {
      // Android may have been halfway through saving it.
      if (hasCode(error, 'STORE_UNPARSEABLE')) return read();
      throw error;
    });

    const { findings, snapshot } = inspection;
    const cap = (observed.cap = capOf(tablet.api, snapshot.toldCap, record.cap));
    noteJoins(tabletRun, snapshot, inspection, { managed: state.managed });
    await this.keepLearnedPasswords(tabletRun, inspection);
    report.warn(...listedNetworkWarnings(findings));
    if (snapshot.hasLeftovers) findings.push(LEFTOVERS_FINDING);
    else if (state.unfinished) findings.push(INTERRUPTED_FINDING);
    const wasConfirmed = state.syncedDigest === wanted.digest;
    if (!snapshot.loaded && !wasConfirmed && !findings.some(({ drift }) => drift))
      findings.push(UNCONFIRMED_FINDING);
    findings.push(...radioFindings(snapshot));
    return { ...inspection, cap };
  }

  async diff(
    tabletRun: TabletRun,
    snapshot: Snapshot,
    { belief, scope, written }: DiffOptions,
  ): Promise<FoundDiff> {
    const { tablet, record, catalogue, wanted, run } = tabletRun;
    const diff = await diffSnapshot(tablet, snapshot, {
      api: tablet.api,
      wanted: wanted.networks,
      loaded: snapshot.loaded,
      scope,
      isManaged: (ssid) => ssid in belief.managed,
      isListed: (ssid) => catalogue.bySsid.has(ssid),
      isPasswordCurrent: (network) => belief.has[network.ssid] === catalogue.passwordHash(network),
      isPasswordNewer: (network, entry) =>
        belief.managed[network.ssid] === catalogue.passwordHash(network) &&
        hasJoined(network, entry, snapshot),
      wasRefused: (network) => {
        const evidence = record.joins?.networks[network.ssid];
        return (
          evidence?.proof?.verdict === 'refused' &&
          evidence.mark === credentialsMark(catalogue, network) &&
          !evidence.retried &&
          !written?.has(network.ssid)
        );
      },
      wantedKeys: () => this.keys.keysFor(wanted),
    });
    return run.order.kind === 'retire' ? withLeftBehind(tabletRun, snapshot, diff) : diff;
  }

  /** Before anything can overwrite them. */
  private async keepLearnedPasswords(
    { record, catalogue }: TabletRun,
    { edit, found }: FoundDiff,
  ): Promise<void> {
    for (const { cause, network, replaces = -1 } of edit.put) {
      const password = cause === 'joined-with-other-password' && found[replaces]?.password;
      if (password) await this.learned.keep(record.serial, network, password, catalogue);
    }
  }
}

/** Android clears its flag when a password changes. With a wrong WEP key, a tablet joins all the same. */
function hasJoined(network: NetworkProfile, entry: StoredNetwork, { dump }: Snapshot): boolean {
  const [listed, ...namesakes] = dump?.named(network.ssid) ?? [];
  const fromList = namesakes.length === 0 ? listed : undefined;
  const joined = fromList?.everConnected ?? entry.everConnected ?? fromList?.isCurrent;
  return joined === true && network.security !== 'wep';
}

function withLeftBehind(
  { tablet, state, catalogue }: TabletRun,
  { store }: Snapshot,
  diff: FoundDiff,
): FoundDiff {
  if (!store) return diff;
  const { managed, holdings } = state.current;
  const isOurs = (ssid: Ssid): boolean =>
    catalogue.bySsid.has(ssid) || ssid in managed || ssid in holdings.leftBehind;
  const old = tablet.store.format === 'xml' ? networksInOldConfs(store.sideFiles) : [];
  const removeFromOldConf = new Set(old.map(({ ssid }) => ssid).filter(isOurs));
  const findings = [
    ...diff.findings,
    ...leftBehindFindings(diff, store.sideFiles, removeFromOldConf),
  ];
  return { ...diff, findings, edit: { ...diff.edit, removeFromOldConf } };
}
