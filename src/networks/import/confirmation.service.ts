import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import * as z from 'zod/mini';
import { inBatches } from '../../common/batches.js';
import { logDecision } from '../../common/debug-log.js';
import type { WifleetError } from '../../common/errors.js';
import type { Transaction } from '../../database/database.js';
import { Vault } from '../../database/keys/vault.js';
import { PreviewsService, stalePreview } from '../../previews/previews.service.js';
import type { Catalogue } from '../catalogue.js';
import {
  type CatalogueChange,
  CatalogueService,
  type CatalogueWrite,
} from '../catalogue.service.js';
import { valuesOf } from '../fields.js';
import { changesTo } from '../network-change.js';

export interface Confirmation {
  dryRun?: boolean | undefined;
  /** A dry run's answer gets a `previewId`. */
  storePreview?: boolean | undefined;
  /** Do what that dry run showed, once, or nothing. */
  previewId?: string | undefined;
}

/** What an import or an undo would do to the catalogue as it is now. */
export interface Proposal<Report> extends Pick<CatalogueWrite, 'put' | 'remove'> {
  report: Report;
  /** What else the preview promises, such as which import is undone. */
  subject?: string;
  /** Why it cannot be done. A stale preview is told first, as the likelier cause. */
  refusal?: WifleetError | undefined;
  /** For a repeated request: a few counts from the report. */
  outcome: object;
  /** The rest of the write. It is not called in a dry run. */
  prepare(): Promise<Omit<CatalogueWrite, 'put' | 'remove'> | undefined>;
}

/** Carries out an import or an undo, or previews it, or holds it to its preview. */
@Injectable()
export class ConfirmationService {
  constructor(
    private readonly catalogue: CatalogueService,
    private readonly previews: PreviewsService,
    private readonly vault: Vault,
  ) {}

  carryOut<Report extends { previewId?: string }>(
    name: 'import' | 'undo',
    { dryRun, storePreview, previewId }: Confirmation,
    propose: (catalogue: Catalogue) => Promise<Proposal<Report>>,
  ): Promise<Report> {
    const kind = { name, shown: z.string() };
    return this.catalogue.change(async (catalogue): Promise<CatalogueChange<Report>> => {
      const shown = previewId === undefined ? undefined : await this.previews.open(kind, previewId);
      const proposal = await propose(catalogue);
      const { put, remove, report, refusal, outcome } = proposal;
      const isStale = shown !== undefined && shown !== (await this.digest(catalogue, proposal));
      const error = isStale ? stalePreview('changed') : refusal;
      logDecision(name, { dryRun, put: put.length, remove: remove.length, refused: error?.code });
      if (error) throw error;
      if (dryRun) {
        if (!storePreview) return { result: report };
        const digest = await this.digest(catalogue, proposal);
        return { result: { ...report, previewId: await this.previews.store(kind, digest) } };
      }
      const write = await proposal.prepare();
      if (previewId === undefined)
        return { result: report, write: write && { put, remove, ...write } };
      const alongside = async (tx: Transaction): Promise<void> => {
        await this.previews.spend(previewId, outcome, tx);
        await write?.alongside?.(tx);
      };
      return { result: report, write: { put, remove, entry: undefined, ...write, alongside } };
    });
  }

  /**
   * Covers every value before and after, since a preview that says "password" does not say which.
   * A change to any other network leaves it as it is.
   */
  private async digest({ bySsid }: Catalogue, proposal: Proposal<unknown>): Promise<string> {
    const changes = changesTo(bySsid, proposal).sort((a, b) => (a.ssid < b.ssid ? -1 : 1));
    const hash = createHash('sha256');
    await inBatches(changes, (batch) => {
      for (const { ssid, before, after } of batch)
        hash.update(JSON.stringify([ssid, before && valuesOf(before), after && valuesOf(after)]));
    });
    return this.vault.fingerprint('preview', proposal.subject ?? '', hash.digest('hex'));
  }
}
