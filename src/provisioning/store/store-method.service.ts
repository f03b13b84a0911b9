import { Injectable } from '@nestjs/common';
import { StoreWriter } from '../../android/store-writer/store-writer.js';
import type { StoreFiles } from '../../android/read/store-files.js';
import { inTurn } from '../../common/pacing.js';
import { DriftService } from '../../audit/drift.service.js';
import { permissionFindings } from '../../audit/state-findings.js';
import {
  type DerivedKeys,
  DerivedKeysService,
  withDerivedKey,
} from '../../networks/derived-keys.service.js';
import type { Outcome, TabletRun } from '../../runs/tablet-run.js';
import { androidHas } from '../../wifi/android-versions.js';
import { editSideFiles } from '../../wifi/side-files.js';
import type { KeyForm } from '../../wifi/store-document.js';
import { holdsEdit, isAccepted, loadedSsids } from '../checks.js';
import { radioToRestore } from '../journal.service.js';
import { liftedBy, type Plan, withinLimits } from '../plan.js';
import { refuseFatalStore } from '../refusals.js';
import type { WriteMethod } from '../write-method.js';
import { KeyFormsRepository } from './key-forms.repository.js';
import { type Replacement, ReplacementService } from './replacement.service.js';

// So few keys take less time than the radio does to stop.
const KEYS_DERIVED_WHILE_QUIET = 500;

/** Merges the wanted networks into a tablet's store, and replaces the file. */
@Injectable()
export class StoreMethodService implements WriteMethod {
  constructor(
    private readonly drift: DriftService,
    private readonly keys: DerivedKeysService,
    private readonly keyForms: KeyFormsRepository,
    private readonly replacement: ReplacementService,
  ) {}

  async write(tabletRun: TabletRun, plan: Plan): Promise<Outcome> {
    await refuseFatalStore(tabletRun.tablet, plan);
    // The slow work comes first, so that the tablet is quiet for as short a time as can be.
    const keys = this.keysFor(tabletRun);
    const { networks } = tabletRun.catalogue.wantedFor(tabletRun.record.groups);
    if (networks.length > KEYS_DERIVED_WHILE_QUIET) await keys;
    // A failure shows when the merge awaits them.
    else keys.catch(() => undefined);

    return this.replacement.replace(tabletRun, {
      before: plan.snapshot,
      onRestart: () => plan.limits?.countRestart(),
      draft: async (baseline) => this.merge(tabletRun, plan, baseline, await keys),
    });
  }

  async finish({ tablet, record, report }: TabletRun, { snapshot }: Plan): Promise<void> {
    report.step('restore');
    await new StoreWriter(tablet, radioToRestore(record, snapshot.radio)).leaveAsFound();
  }

  private async merge(
    tabletRun: TabletRun,
    plan: Plan,
    baseline: StoreFiles,
    keys: DerivedKeys,
  ): Promise<Replacement> {
    const { tablet, record, run } = tabletRun;
    const before = { ...plan.snapshot, ...baseline };
    const options = { managed: record.managed, strict: run.order.options.prune === true };
    const { findings, found, edit: whole } = await this.drift.diff(tabletRun, before, options);
    const edit = { ...withinLimits(whole, plan.limits), caFolder: before.caFolder };
    const put = edit.put.map((one) => ({ ...one, network: withDerivedKey(one.network, keys) }));
    const document = await tablet.parse(baseline.bytes);
    const render = (keyForm?: KeyForm): Promise<StoreFiles> =>
      inTurn(() => ({
        bytes: document.edit({ ...edit, put, keyForm }),
        sideFiles: editSideFiles(baseline.sideFiles, { networks: found, edit, api: tablet.api }),
      }));
    const mustWrite =
      put.length + edit.remove.length + permissionFindings(tablet.store, before.file).length > 0;

    // An empty store does not show which form of ConfigKey this build demands.
    const { fingerprint } = tablet.probe.build;
    const mustGuess =
      tablet.store.format === 'xml' &&
      !androidHas(tablet.api, 'lenientKeys') &&
      document.keyForm === null &&
      put.length > 0;
    const guess = mustGuess ? ((await this.keyForms.get(fingerprint)) ?? 'plain') : undefined;
    const otherForm = guess === 'plain' ? 'dashed' : 'plain';

    return {
      ...holdsEdit(this.drift, tabletRun, { findings, found, edit, snapshot: before }),
      files: mustWrite ? await render(guess) : null,
      secondTry: guess && {
        render: () => render(otherForm),
        onSuccess: () => this.keyForms.remember(fingerprint, otherForm),
      },
      loadedBefore: loadedSsids(found, before),
      isAccepted: isAccepted(found, before),
      lifted: liftedBy(tabletRun, edit),
    };
  }

  private async keysFor({ tablet, record, catalogue }: TabletRun): Promise<DerivedKeys> {
    if (!tablet.store.holdsDerivedKeys) return new Map();
    return this.keys.keysFor(catalogue.wantedFor(record.groups));
  }
}
