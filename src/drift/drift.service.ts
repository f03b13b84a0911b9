import { Injectable } from '@nestjs/common';
import { waitUntil } from '../android/script.js';
import { type Snapshot, takeSnapshot } from '../android/snapshot.js';
import { type ErrorCode, hasCode, WifleetError } from '../common/errors.js';
import { poll } from '../common/poll.js';
import type { Managed } from '../devices/tablet-record.js';
import type { TabletUpdate } from '../devices/tablets.repository.js';
import { DerivedKeysService } from '../networks/derived-keys.service.js';
import { type Diff, diffNetworks } from '../wifi/diff.js';
import type { Finding } from '../wifi/finding.js';
import type { StoreDocument } from '../wifi/store-document.js';
import {
  INTERRUPTED_FINDING,
  permissionFindings,
  radioFindings,
  UNCONFIRMED_FINDING,
} from './state-findings.js';
import type { TabletRun } from '../runs/tablet-run.js';

export interface Assessment extends Diff {
  document: StoreDocument;
}

export interface Inspection extends Diff {
  snapshot: Snapshot;
}

interface DiffScope {
  managed: Managed;
  /** Unmanaged networks count as drift. */
  strict: boolean;
}

const WRITE_FAILURES: ErrorCode[] = [
  'DISK_FULL',
  'LINK_OVER_WIFI',
  'QUIET_FAILED',
  'COMMAND_FAILED',
  'WRITE_EXPIRED',
  'VERIFICATION_FAILED',
  'ROLLBACK_FAILED',
];

/** Step 2: reads a tablet, and diffs it against what it should hold. */
@Injectable()
export class DriftService {
  constructor(private readonly keys: DerivedKeysService) {}

  async inspect(
    tabletRun: TabletRun,
    ask: { strict: boolean; space?: boolean },
  ): Promise<Inspection> {
    const { record, catalogue } = tabletRun;
    const read = async (): Promise<Inspection> => {
      const snapshot = await this.readRunningTablet(tabletRun, ask.space);
      const { findings, edit } = await this.assess(tabletRun, snapshot, { ...record, ...ask });
      return { snapshot, findings, edit };
    };
    tabletRun.report.step('read');
    if (catalogue.bySsid.size === 0)
      tabletRun.report.warn('The catalogue is empty. Import your networks first.');
    const inspection = await read().catch((error: unknown) => {
      // Android may have been halfway through saving it.
      if (hasCode(error, 'STORE_UNPARSEABLE')) return read();
      throw error;
    });

    const { findings, snapshot } = inspection;
    const wasConfirmed = record.syncedDigest === catalogue.wantedFor(record.groups).digest;
    if (record.unfinished) findings.push(INTERRUPTED_FINDING);
    if (!snapshot.loaded && !wasConfirmed && !findings.some(({ drift }) => drift)) {
      findings.push(UNCONFIRMED_FINDING);
    }
    findings.push(...radioFindings(snapshot));
    return inspection;
  }

  async assess(
    { tablet, record, catalogue }: TabletRun,
    { bytes, file, loaded }: Pick<Snapshot, 'bytes' | 'file' | 'loaded'>,
    { managed, strict }: DiffScope,
  ): Promise<Assessment> {
    const wanted = catalogue.wantedFor(record.groups);
    const document = await tablet.parse(bytes);
    const { findings, edit } = await diffNetworks({
      api: tablet.api,
      wanted: wanted.networks,
      found: document.networks,
      loaded,
      strict,
      isManaged: (ssid) => ssid in managed,
      passwordMoved: (network) =>
        network.ssid in managed && managed[network.ssid] !== catalogue.passwordMark(network),
      wantedKeys: () => this.keys.keysFor(wanted),
    });
    return { document, edit, findings: [...permissionFindings(tablet.store, file), ...findings] };
  }

  /** What to store about a tablet that has these findings. */
  conclusion({ record, catalogue }: TabletRun, findings: Finding[]): TabletUpdate {
    // An unmanaged network is drift only for the run that asked to be strict.
    const drift = findings.filter(({ drift, kind }) => drift && kind !== 'unmanaged');
    if (drift.some(({ kind }) => kind === 'unconfirmed'))
      return { findings, status: 'unconfirmed' };
    const status = findings.some((finding) => finding.drift) ? 'drifted' : 'in-sync';
    const holdsAll = drift.every(({ kind }) => kind === 'disabled');
    const syncedDigest = holdsAll ? catalogue.wantedFor(record.groups).digest : undefined;
    return { findings, status, syncedDigest };
  }

  /** As `conclusion`, for a run that only looked: it cannot tell that a failed write would now work. */
  observation(tabletRun: TabletRun, findings: Finding[]): TabletUpdate {
    const update = this.conclusion(tabletRun, findings);
    const { error } = tabletRun.record;
    const stillFails = update.status !== 'in-sync' && error && WRITE_FAILURES.includes(error.code);
    return stillFails ? { ...update, status: 'failed', error } : update;
  }

  /** Waits for a tablet that is still starting. One that we left quiet is read as it is. */
  private async readRunningTablet(
    { tablet, record }: TabletRun,
    space?: boolean,
  ): Promise<Snapshot> {
    const read = (): Promise<Snapshot> => takeSnapshot(tablet, { radio: true, space });
    if (tablet.inRecovery || record.unfinished?.radio) return read();
    const { radioStart, frameworkStart } = tablet.deadlines;
    if (!tablet.booted) {
      const booted = '[ "$(getprop sys.boot_completed)" = 1 ]';
      await tablet.run(
        { wait: waitUntil(booted, frameworkStart, tablet.api) },
        { waitMs: frameworkStart },
      );
    }
    const snapshot = await poll(
      radioStart,
      async () => {
        const latest = await read();
        return latest.radio && (latest.loaded || tablet.store.owner.needsRadio)
          ? latest
          : undefined;
      },
      tablet.link.signal,
    );
    if (snapshot) return snapshot;
    throw androidNotRunning();
  }
}

export function androidNotRunning(): WifleetError {
  return new WifleetError(
    'ANDROID_NOT_RUNNING',
    "Android's Wi-Fi service does not answer. Restart the tablet, unlock it, and run this again.",
  );
}
