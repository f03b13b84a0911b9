import { Injectable } from '@nestjs/common';
import type { Extras, Snapshot } from '../android/read/snapshot.js';
import { hasCode } from '../common/errors.js';
import type { Managed } from '../tablets/tablet-record.js';
import { DerivedKeysService } from '../networks/derived-keys.service.js';
import type { TabletRun } from '../runs/tablet-run.js';
import { type Comparison, type Diff, diffNetworks } from '../wifi/diff.js';
import type { StoredNetwork } from '../wifi/store-document.js';
import { noteJoins } from '../network-health/note-joins.js';
import { readTablet } from './read-tablet.js';
import {
  INTERRUPTED_FINDING,
  permissionFindings,
  radioFindings,
  UNCONFIRMED_FINDING,
} from './state-findings.js';
import { auditWarnings } from './warnings.js';
import { diffWithoutRoot } from './without-root.js';

export interface TabletDiff extends Diff {
  /** What the tablet holds. The edit's positions count in this list. */
  found: readonly StoredNetwork[];
}

export interface Inspection extends TabletDiff {
  snapshot: Snapshot;
}

export interface DiffOptions {
  managed: Managed;
  /** Unmanaged networks count as drift. */
  strict: boolean;
}

/** Step 2: reads a tablet, and diffs it against what it should hold. */
@Injectable()
export class DriftService {
  constructor(private readonly keys: DerivedKeysService) {}

  async inspect(
    tabletRun: TabletRun,
    { strict, ...extras }: Extras & { strict: boolean },
  ): Promise<Inspection> {
    const { record, catalogue, report, learnt } = tabletRun;
    const read = async (): Promise<Inspection> => {
      const snapshot = await readTablet(tabletRun, extras);
      Object.assign(learnt, snapshot.inventory);
      return {
        snapshot,
        ...(await this.diff(tabletRun, snapshot, { managed: record.managed, strict })),
      };
    };
    report.step('read');
    for (const warning of auditWarnings(tabletRun)) report.warn(warning);
    const inspection = await read().catch((error: unknown) => {
      // Android may have been halfway through saving it.
      if (hasCode(error, 'STORE_UNPARSEABLE')) return read();
      throw error;
    });

    const { findings, snapshot } = inspection;
    noteJoins(tabletRun, snapshot, inspection, { managed: record.managed });
    const wasConfirmed = record.syncedDigest === catalogue.wantedFor(record.groups).digest;
    if (record.unfinished) findings.push(INTERRUPTED_FINDING);
    if (!snapshot.loaded && !wasConfirmed && !findings.some(({ drift }) => drift)) {
      findings.push(UNCONFIRMED_FINDING);
    }
    findings.push(...radioFindings(snapshot));
    return inspection;
  }

  async diff(
    { tablet, record, catalogue }: TabletRun,
    snapshot: Snapshot,
    { managed, strict }: DiffOptions,
  ): Promise<TabletDiff> {
    const wanted = catalogue.wantedFor(record.groups);
    const comparison: Omit<Comparison, 'found'> = {
      api: tablet.api,
      wanted: wanted.networks,
      loaded: snapshot.loaded,
      strict,
      isManaged: (ssid) => ssid in managed,
      passwordMoved: (network) =>
        network.ssid in managed && managed[network.ssid] !== catalogue.passwordHash(network),
      wantedKeys: () => this.keys.keysFor(wanted),
    };
    if (!tablet.root) return diffWithoutRoot(comparison, snapshot);
    const found = await tablet.networksIn(snapshot);
    const diff = await diffNetworks({ ...comparison, found });
    diff.findings.unshift(...permissionFindings(tablet.store, snapshot.file));
    return { ...diff, found };
  }
}
