import { Injectable } from '@nestjs/common';
import { inBatches } from '../../common/batches.js';
import { compress, expand } from '../../common/compression.js';
import { WifleetError } from '../../common/errors.js';
import { fromColumn } from '../../common/json.js';
import { Database, type Transaction } from '../../database/database.js';
import { Vault } from '../../database/keys/vault.js';
import type { Network } from '../../wifi/network.js';
import { changedFields } from '../../wifi/rules.js';
import { type Ssid, ssidLabel } from '../../wifi/ssid.js';
import { ActivityService } from '../activity.service.js';
import { CatalogueService } from '../catalogue.service.js';

export interface UndoReport {
  /** The import that was undone. */
  summary: string;
  restored: number;
  removed: number;
  /** Networks that were edited after the import, and so are left alone. */
  kept: string[];
}

interface UndoStep {
  ssid: Ssid;
  before?: Network;
  after?: Network;
}

const UNDOABLE_IMPORTS = 10;
const CONTEXT = 'undo';
const UNDOABLE = { where: { sealedUndo: { not: null } }, orderBy: { at: 'desc' } } as const;

@Injectable()
export class UndoService {
  constructor(
    private readonly database: Database,
    private readonly vault: Vault,
    private readonly catalogue: CatalogueService,
    private readonly activity: ActivityService,
  ) {}

  async seal(
    stored: ReadonlyMap<Ssid, Network>,
    put: Network[],
    remove: Ssid[],
  ): Promise<Uint8Array<ArrayBuffer>> {
    const steps: UndoStep[] = [
      ...put.map((after) => ({ ssid: after.ssid, before: stored.get(after.ssid), after })),
      ...remove.map((ssid) => ({ ssid, before: stored.get(ssid) })),
    ];
    // In slices and compressed: 50,000 steps are 10 MB, and storing that at once stalls the service.
    const slices: string[] = [];
    await inBatches(steps, (batch) => slices.push(JSON.stringify(batch).slice(1, -1)));
    return this.vault.seal(await compress(`[${slices.join()}]`), CONTEXT);
  }

  private async open(sealed: Uint8Array): Promise<UndoStep[]> {
    const json = await expand(this.vault.open(sealed, CONTEXT));
    return fromColumn<UndoStep[]>(json.toString());
  }

  /** Undo data holds old passwords, so only the last few imports keep theirs. */
  async forgetOld(tx: Transaction): Promise<void> {
    const old = await tx.activity.findMany({
      ...UNDOABLE,
      skip: UNDOABLE_IMPORTS,
      select: { id: true },
    });
    if (old.length === 0) return;
    const where = { id: { in: old.map(({ id }) => id) } };
    await tx.activity.updateMany({ where, data: { sealedUndo: null } });
  }

  undoLastImport(actor: string, dryRun = false): Promise<UndoReport> {
    return this.catalogue.change(async ({ bySsid }) => {
      const last = await this.database.client.activity.findFirst(UNDOABLE);
      if (!last?.sealedUndo) {
        throw new WifleetError(
          'NOT_FOUND',
          'There is no import to undo. The history lists past changes.',
        );
      }
      const steps = await this.open(last.sealedUndo);
      const isUntouched = ({ ssid, after }: UndoStep): boolean => isSame(bySsid.get(ssid), after);
      const reverted = steps.filter(isUntouched);
      const put = reverted.flatMap(({ before }) => before ?? []);
      const remove = reverted.filter(({ before }) => !before).map(({ ssid }) => ssid);
      const kept = steps.filter((step) => !isUntouched(step)).map(({ ssid }) => ssidLabel(ssid));
      const result = { summary: last.summary, restored: put.length, removed: remove.length, kept };
      if (dryRun) return { put, remove, result };
      const record = async (tx: Transaction): Promise<void> => {
        await tx.activity.updateMany({ where: { id: last.id }, data: { sealedUndo: null } });
        await this.activity.record(
          { actor, action: 'undo', summary: `Undid: ${last.summary}` },
          tx,
        );
      };
      return { put, remove, record, result };
    });
  }
}

function isSame(left: Network | undefined, right: Network | undefined): boolean {
  return left && right ? changedFields(left, right).length === 0 : left === right;
}
