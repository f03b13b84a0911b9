import { Injectable } from '@nestjs/common';
import * as z from 'zod/mini';
import type { NewFiles } from '../android/store-writer/delivery.js';
import { compress, expand } from '../common/compression.js';
import { WifleetError } from '../common/errors.js';
import { newId } from '../common/ids.js';
import { Database, type Transaction } from '../database/database.js';
import { parseColumn } from '../database/json-column.js';
import type { BackupRow } from '../database/rows.js';
import { Vault } from '../database/keys/vault.js';
import { ssidSchema } from '../networks/network-row.js';
import { kindSchema } from '../runs/history-rows.js';
import type { Belief } from '../tablets/state/tablet-state.js';
import { hashesSchema } from '../tablets/tablet-record.js';
import type { Ssid } from '../wifi/ssid.js';
import type { RunKind } from '../runs/run.types.js';
import type { TabletRun } from '../runs/tablet-run.js';
import { holdingsFromManaged } from '../tablets/state/holdings.js';

/** A tablet as it was before a run changed it. */
export interface BackupContent extends NewFiles, Belief {
  /** The networks that Android must list again once it is restored. */
  loaded: Ssid[];
}

export interface Backup extends BackupContent {
  id: string;
  api: number;
}

export interface BackupView {
  /** Pass it as `run` to a rollback. */
  runId: string;
  runKind: RunKind;
  takenAt: string;
  networkCount: number;
  /** The tablet as wifleet first found it. It is never pruned. */
  first: boolean;
}

/** The first line of a sealed backup. The store's bytes follow it. */
const factsSchema = z.object({
  managed: hashesSchema,
  /** The first two releases kept only `managed`. */
  has: z.optional(hashesSchema),
  loaded: z.array(ssidSchema),
  /** As base64. */
  sideFiles: z.optional(z.record(z.string(), z.string())),
});

export interface PackedBackup {
  id: string;
  compressed: Buffer;
  networkCount: number;
}

const KEPT_BESIDES_FIRST = 9;
const NEWLINE = 0x0a;
/** The clock may have been wrong, so it orders only the backups of older releases. */
const NEWEST_FIRST = [{ sequence: 'desc' as const }, { takenAt: 'desc' as const }];

/** A store can be megabytes of the same few tags. Call it before the transaction that keeps it. */
export async function packBackup(content: BackupContent): Promise<PackedBackup> {
  const { bytes, managed, has, loaded } = content;
  const sideFiles = mapFiles(content.sideFiles, (file) => file.toString('base64'));
  const facts: z.input<typeof factsSchema> = { managed, has, loaded, sideFiles };
  const plain = Buffer.concat([Buffer.from(`${JSON.stringify(facts)}\n`), bytes]);
  return { id: newId(), compressed: await compress(plain), networkCount: loaded.length };
}

@Injectable()
export class BackupsRepository {
  constructor(
    private readonly database: Database,
    private readonly vault: Vault,
  ) {}

  /** It makes room too, but spares the first backup and the one with the id `needed`. */
  async keep(
    { run, record, tablet }: TabletRun,
    { id, compressed, networkCount }: PackedBackup,
    needed: string | undefined,
    tx: Transaction,
  ): Promise<void> {
    const { serial } = record;
    const select = { id: true, sequence: true } as const;
    const earlier = await tx.backup.findMany({ where: { serial }, orderBy: NEWEST_FIRST, select });
    // Prisma would compile a `createMany` again for every tablet.
    await tx.backup.create({
      select,
      data: {
        id,
        serial,
        runId: run.id,
        runKind: run.order.kind,
        takenAt: new Date(),
        sequence: (earlier[0]?.sequence ?? 0) + 1,
        api: tablet.api,
        networkCount,
        sealedContent: this.vault.seal(compressed, `backup ${id}`),
      },
    });
    const old = earlier.slice(KEPT_BESIDES_FIRST - 1, -1).filter((one) => one.id !== needed);
    if (old.length > 0)
      await tx.backup.deleteMany({ where: { id: { in: old.map((one) => one.id) } } });
  }

  /** For a backup of a store that was not changed after all. */
  async discard(id: string, tx: Transaction): Promise<void> {
    await tx.backup.deleteMany({ where: { id } });
  }

  /** The tablet is back at this backup, so no run since has changed it. */
  async markUndoneSince(id: string): Promise<void> {
    const { backup } = this.database.client;
    const select = { serial: true, sequence: true } as const;
    const { serial, sequence } = await backup.findUniqueOrThrow({ where: { id }, select });
    const where = { serial, OR: [{ id }, { sequence: { gt: sequence } }] };
    await backup.updateMany({ where, data: { isUndone: true } });
  }

  async get(id: string): Promise<Backup> {
    return this.open(await this.database.client.backup.findUniqueOrThrow({ where: { id } }));
  }

  /** The backup that a run took; by default that of the latest provisioning that changed the tablet. */
  async find(serial: string, runId: string | undefined): Promise<Backup> {
    const row = await this.database.client.backup.findFirst({
      where:
        runId === undefined ? { serial, runKind: 'provision', isUndone: false } : { serial, runId },
      orderBy: NEWEST_FIRST,
    });
    if (row) return this.open(row);
    const runs = (await this.list(serial)).map((backup) => backup.runId);
    const message =
      runs.length === 0
        ? `Tablet ${serial} has no backup. One is taken whenever wifleet changes it.`
        : `Tablet ${serial} has no backup from ${runId === undefined ? 'a provisioning that changed it' : 'that run'}. It has backups from: ${runs.join(', ')}.`;
    throw new WifleetError('NOT_FOUND', message);
  }

  async list(serial: string): Promise<BackupView[]> {
    const rows = await this.database.client.backup.findMany({
      where: { serial },
      orderBy: NEWEST_FIRST,
      omit: { sealedContent: true },
    });
    return rows.map((row, position) => ({
      runId: row.runId,
      runKind: kindSchema.parse(row.runKind),
      takenAt: row.takenAt.toISOString(),
      networkCount: row.networkCount,
      first: position === rows.length - 1,
    }));
  }

  private async open({ id, api, sealedContent }: BackupRow): Promise<Backup> {
    const plain = await expand(this.vault.open(sealedContent, `backup ${id}`));
    const split = plain.indexOf(NEWLINE);
    const facts = parseColumn(
      factsSchema,
      plain.toString('utf8', 0, split),
      'Backup.sealedContent',
    );
    const sideFiles = mapFiles(facts.sideFiles, (text) => Buffer.from(text, 'base64'));
    const has = facts.has ?? holdingsFromManaged(facts.managed).has;
    return { id, api, ...facts, has, sideFiles, bytes: plain.subarray(split + 1) };
  }
}

function mapFiles<From, To>(
  files: Readonly<Record<string, From>> | undefined,
  convert: (file: From) => To,
): Record<string, To> | undefined {
  return (
    files && Object.fromEntries(Object.entries(files).map(([path, file]) => [path, convert(file)]))
  );
}
