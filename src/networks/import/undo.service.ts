import { Injectable } from '@nestjs/common';
import * as z from 'zod/mini';
import { inBatches } from '../../common/batches.js';
import { compress, expand } from '../../common/compression.js';
import { WifleetError } from '../../common/errors.js';
import { parseColumn } from '../../database/json-column.js';
import { Vault } from '../../database/keys/vault.js';
import type { Network } from '../../wifi/network.js';
import { type Ssid, ssidLabel } from '../../wifi/ssid.js';
import type { Catalogue } from '../catalogue.js';
import { type Edits, fieldHasher } from '../edits/edits.js';
import { EditsRepository } from '../edits/edits.repository.js';
import { differingFields } from '../fields.js';
import { ActivityRepository } from '../history/activity.repository.js';
import { type Confirmation, ConfirmationService, type Proposal } from './confirmation.service.js';
import { type Undone, undoStep, type UndoStep, undoStepSchema } from './undo-plan.js';

export interface UndoOptions extends Confirmation {
  /** The id of an import in the history. No other is undone in its place. */
  importId?: string | undefined;
}

export interface UndoReport {
  /** The import that was undone. */
  summary: string;
  restored: number;
  removed: number;
  /** Networks that keep something from the import, because they were edited or removed since. */
  kept: string[];
  /** Every network that does not go back to just how it was, and what was done to it since. */
  stays: ({ ssid: string } & NonNullable<Undone['stays']>)[];
  previewId?: string;
}

const CONTEXT = 'undo';
const stepsSchema = z.array(undoStepSchema);

@Injectable()
export class UndoService {
  constructor(
    private readonly vault: Vault,
    private readonly confirmation: ConfirmationService,
    private readonly activity: ActivityRepository,
    private readonly edits: EditsRepository,
  ) {}

  async seal(steps: readonly UndoStep[]): Promise<Uint8Array<ArrayBuffer>> {
    // In slices and compressed: 50,000 steps are 10 MB, and storing that at once stalls the service.
    const slices: string[] = [];
    await inBatches(steps, (batch) => slices.push(JSON.stringify(batch).slice(1, -1)));
    return this.vault.seal(await compress(`[${slices.join()}]`), CONTEXT);
  }

  undoLastImport(actor: string, options: UndoOptions = {}): Promise<UndoReport> {
    return this.confirmation.carryOut('undo', options, (catalogue) =>
      this.propose(catalogue, actor, options.importId),
    );
  }

  private async propose(
    { bySsid }: Catalogue,
    actor: string,
    importId: string | undefined,
  ): Promise<Proposal<UndoReport>> {
    const [id = ''] = await this.activity.undoableIds();
    const { summary = '', sealedUndo } = (await this.activity.undoOf(id)) ?? {};
    const storedEdits = await this.edits.readAll();
    const hash = fieldHasher(this.vault);
    const put: Network[] = [];
    const remove: Ssid[] = [];
    const edits = new Map<Ssid, Edits>();
    const kept: string[] = [];
    const stays: UndoReport['stays'] = [];
    await inBatches(sealedUndo ? await this.open(sealedUndo) : [], (steps) => {
      for (const step of steps) {
        const { ssid } = step;
        const current = bySsid.get(ssid);
        const { network, ...undone } = undoStep(step, current, storedEdits.get(ssid) ?? {}, hash);
        if (network && (!current || differingFields(current, network).length > 0))
          put.push(network);
        if (current && !network) remove.push(ssid);
        if (storedEdits.has(ssid) || step.edits) edits.set(ssid, undone.edits);
        if (undone.isKept) kept.push(ssidLabel(ssid));
        if (undone.stays) stays.push({ ssid: ssidLabel(ssid), ...undone.stays });
      }
    });
    const outcome = { summary, restored: put.length, removed: remove.length };
    return {
      put,
      remove,
      report: { ...outcome, kept, stays },
      subject: id,
      refusal: whyNotUndone(sealedUndo ? id : undefined, importId),
      outcome,
      prepare: () =>
        Promise.resolve({
          entry: { actor, action: 'undo', summary: `Undid: ${summary}` },
          edits,
          alongside: (tx) => this.activity.dropUndo([id], tx),
        }),
    };
  }

  private async open(sealed: Uint8Array): Promise<UndoStep[]> {
    const json = await expand(this.vault.open(sealed, CONTEXT));
    return parseColumn(stepsSchema, json.toString(), 'Activity.sealedUndo');
  }
}

function whyNotUndone(
  latest: string | undefined,
  wanted: string | undefined,
): WifleetError | undefined {
  if (wanted !== undefined && wanted !== latest) {
    const message =
      'That import has been undone already, or a newer one has to be undone first. The history lists them.';
    return new WifleetError('CONFLICT', message);
  }
  if (latest !== undefined) return undefined;
  return new WifleetError(
    'NOT_FOUND',
    'There is no import to undo. The history lists past changes.',
  );
}
