import { Injectable } from '@nestjs/common';
import type { Snapshot } from '../../android/snapshot.js';
import { inTurn } from '../../common/pacing.js';
import { nameSome, plural } from '../../common/text.js';
import type { Managed } from '../../devices/tablet-record.js';
import {
  type DerivedKeys,
  DerivedKeysService,
  withDerivedKey,
} from '../../networks/derived-keys.service.js';
import type { Finding } from '../../wifi/finding.js';
import type { Ssid } from '../../wifi/ssid.js';
import type { StoredNetwork } from '../../wifi/store-document.js';
import type { WriteMethod } from '../write-method.js';
import { DriftService, type Inspection } from '../../drift/drift.service.js';
import { type Replacement, ReplacementService } from './replacement.service.js';
import { permissionFindings, UNCONFIRMED_FINDING } from '../../drift/state-findings.js';
import { lostNetworks } from '../verification.js';
import type { Outcome, TabletRun } from '../../runs/tablet-run.js';

// So few keys take less time than the radio does to stop.
const KEYS_DERIVED_WHILE_QUIET = 500;

/** Merges the wanted networks into a tablet's store, and replaces the file. */
@Injectable()
export class StoreMethodService implements WriteMethod {
  constructor(
    private readonly drift: DriftService,
    private readonly keys: DerivedKeysService,
    private readonly replacement: ReplacementService,
  ) {}

  async write(tabletRun: TabletRun, { snapshot }: Inspection): Promise<Outcome> {
    await this.prepare(tabletRun);
    return this.replacement.replace(tabletRun, snapshot.radio, (baseline) =>
      this.merge(tabletRun, snapshot, baseline),
    );
  }

  /** Does the slow work first, so that the tablet is quiet for as short a time as can be. */
  private async prepare(tabletRun: TabletRun): Promise<void> {
    const keys = this.keysFor(tabletRun);
    const { networks } = tabletRun.catalogue.wantedFor(tabletRun.record.groups);
    if (networks.length > KEYS_DERIVED_WHILE_QUIET) await keys;
    // A failure shows when the merge awaits them.
    else keys.catch(() => undefined);
  }

  private async merge(
    tabletRun: TabletRun,
    before: Snapshot,
    baseline: Buffer,
  ): Promise<Replacement> {
    const { tablet, record, run } = tabletRun;
    const scope = { managed: record.managed, strict: run.order.options.prune === true };
    const keys = await this.keysFor(tabletRun);
    const { document, edit } = await this.drift.assess(
      tabletRun,
      { ...before, bytes: baseline },
      scope,
    );
    const put = edit.put.map((entry) => ({
      ...entry,
      network: withDerivedKey(entry.network, keys),
    }));
    const mustWrite =
      put.length + edit.remove.length + permissionFindings(tablet.store, before.file).length > 0;

    const touched = new Set([...edit.remove, ...put.map(({ replaces }) => replaces)]);
    const kept = document.networks
      .filter(({ ssid }, position) => !touched.has(position) && before.loaded?.has(ssid))
      .map(({ ssid }) => ssid);
    const removed = edit.remove.flatMap((position) => document.networks[position]?.ssid ?? []);
    const written = unmarked(put.map(({ network }) => network.ssid));
    const managed = this.managedOnceDone(tabletRun, written);
    // What was removed must stay away, so verification counts it as ours.
    const checked = { managed: { ...unmarked(removed), ...managed }, strict: false };

    let findings: Finding[] = [];
    return {
      bytes: mustWrite ? await inTurn(() => document.edit({ put, remove: edit.remove })) : null,
      loadedBefore: loadedSsids(document.networks, before),
      managedMeanwhile: { ...written, ...record.managed },
      check: async (snapshot) => {
        ({ findings } = await this.drift.assess(tabletRun, snapshot, checked));
        return describeDrift(findings) ?? lostNetworks(kept, snapshot.loaded);
      },
      succeed: (): Outcome => {
        if (tablet.inRecovery) findings.push(UNCONFIRMED_FINDING);
        const update = { ...this.drift.conclusion(tabletRun, findings), managed };
        return { status: tablet.inRecovery ? 'written' : 'provisioned', findings, update };
      },
    };
  }

  /** The wanted networks that we write now or wrote before. One that was there already is not ours. */
  managedOnceDone({ record, catalogue }: TabletRun, written: Managed = {}): Managed {
    const ours = catalogue
      .wantedFor(record.groups)
      .networks.filter(({ ssid }) => ssid in written || ssid in record.managed);
    return Object.fromEntries(
      ours.map((network) => [network.ssid, catalogue.passwordMark(network)]),
    );
  }

  private async keysFor({ tablet, record, catalogue }: TabletRun): Promise<DerivedKeys> {
    if (!tablet.store.holdsDerivedKeys) return new Map();
    return this.keys.keysFor(catalogue.wantedFor(record.groups));
  }
}

/** Where Android could not be asked, the entries that it has no reason to drop. */
export function loadedSsids(networks: readonly StoredNetwork[], { loaded }: Snapshot): Ssid[] {
  return networks
    .filter(({ ssid, defect, security }) => loaded?.has(ssid) ?? (!defect && security !== 'other'))
    .map(({ ssid }) => ssid);
}

function unmarked(ssids: Ssid[]): Managed {
  return Object.fromEntries(ssids.map((ssid) => [ssid, '']));
}

/** Android may disable a network again at once; that is the password's fault, not the write's. */
function describeDrift(findings: Finding[]): string | undefined {
  const drift = findings.filter((finding) => finding.drift && finding.kind !== 'disabled');
  const [first] = drift;
  if (!first) return undefined;
  if (first.kind === 'permissions') return `the store is ${first.found}, not ${first.wanted}`;
  const names = drift.filter(({ kind }) => kind === first.kind).map(({ ssid }) => ssid ?? '');
  return `${plural(names.length, 'network')} ${first.kind.replace('-', ' ')} after the restart (${nameSome(names)})`;
}
