import { Injectable } from '@nestjs/common';
import * as z from 'zod/mini';
import { WifleetError } from '../common/errors.js';
import { newId } from '../common/ids.js';
import type { Transaction } from '../database/database.js';
import { parseColumn } from '../database/json-column.js';
import { PreviewsRepository } from './previews.repository.js';

/** One sort of dry run, and the form in which it records what it showed. */
export interface PreviewKind<Shown> {
  name: string;
  shown: z.ZodMiniType<Shown>;
}

const STALE_MESSAGES = {
  changed: 'Something changed after the preview, so nothing was done. Preview it again.',
  expired:
    'That preview has expired or is of something else, so nothing was done. Preview it again.',
  spent: 'That preview was already confirmed, and it is not carried out twice.',
};

/** A `STALE_PREVIEW` gives this as `stale`. With `spent` comes the `outcome` of the first confirmation. */
export type StaleReason = keyof typeof STALE_MESSAGES;

const LIFETIME_MS = 24 * 3_600_000;
const outcomeSchema = z.record(z.string(), z.unknown());

export function stalePreview(reason: StaleReason, details: object = {}): WifleetError {
  return new WifleetError('STALE_PREVIEW', STALE_MESSAGES[reason], { stale: reason, ...details });
}

/**
 * Makes a dry run binding. The dry run stores what it showed. The real request opens that,
 * compares it with what it would do now, and spends the preview in the transaction of its write.
 * All of it is in the database, so it holds across restarts, processes and hosts.
 */
@Injectable()
export class PreviewsService {
  constructor(private readonly previews: PreviewsRepository) {}

  /** `shown` must hold no secret. Give `id` if it was handed out before the dry run ended. */
  async store<Shown>(
    kind: PreviewKind<Shown>,
    shown: Shown,
    { id = newId(), tx }: { id?: string; tx?: Transaction } = {},
  ): Promise<string> {
    const expiresAt = new Date(Date.now() + LIFETIME_MS);
    await this.previews.create(
      { id, kind: kind.name, shown: JSON.stringify(shown), expiresAt },
      tx,
    );
    return id;
  }

  /** What the preview showed, if it may still be confirmed. */
  async open<Shown>(kind: PreviewKind<Shown>, id: string): Promise<Shown> {
    const row = await this.previews.find(id);
    if (row?.kind !== kind.name) throw stalePreview('expired');
    if (row.outcome !== null) throw alreadySpent(row.outcome);
    return parseColumn(kind.shown, row.shown, 'Preview.shown');
  }

  /** Succeeds once. Whoever tries again is told `outcome`, in case the first reply was lost. */
  async spend(id: string, outcome: object, tx?: Transaction): Promise<void> {
    if (await this.previews.setOutcome(id, JSON.stringify(outcome), tx)) return;
    const row = await this.previews.find(id, tx);
    throw row?.outcome ? alreadySpent(row.outcome) : stalePreview('expired');
  }
}

function alreadySpent(outcome: string): WifleetError {
  return stalePreview('spent', { outcome: parseColumn(outcomeSchema, outcome, 'Preview.outcome') });
}
