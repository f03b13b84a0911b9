import { Injectable } from '@nestjs/common';
import type { NewFiles } from '../android/store-writer/delivery.js';
import { compress, expand } from '../common/compression.js';
import { WifleetError } from '../common/errors.js';
import { newId } from '../common/ids.js';
import { fromColumn } from '../common/json.js';
import { Database, type Transaction } from '../database/database.js';
import type { BackupRow } from '../database/rows.js';
import { Vault } from '../database/keys/vault.js';
import type { Managed } from '../tablets/tablet-record.js';
import type { Ssid } from '../wifi/ssid.js';
import type { RunKind } from '../runs/run.types.js';
import type { TabletRun } from '../runs/tablet-run.js';

/** A tablet as it was before a run changed it. */
export interface BackupContent extends NewFiles {
  managed: Managed;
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
interface BackupFacts extends Pick<BackupContent, 'managed' | 'loaded'> {
  /** As base64. */
  sideFiles?: Record<string, string>;
}

interface PackedBackup {
  compressed: Buffer;
  networkCount: number;
}

const KEPT_BESIDES_FIRST = 9;
const NEWLINE = 0x0a;

/** A store can be megabytes of the same few tags. Call it before the transaction that keeps it. */
export async function packBackup(content: BackupContent): Promise<PackedBackup> {
  const { bytes, managed, loaded } = content;
  const sideFiles = mapFiles(content.sideFiles, (file) => file.toString('base64'));
  const facts: BackupFacts = { managed, loaded, sideFiles };
  const plain = Buffer.concat([Buffer.from(`${JSON.stringify(facts)}\n`), bytes]);
  return { compressed: await compress(plain), networkCount: loaded.length };
}

@Injectable()
export class BackupsService {
  constructor(
    private readonly database: Database,
    private readonly vault: Vault,
  ) {}

  async keep(
    { run, record, tablet }: TabletRun,
    { compressed, networkCount }: PackedBackup,
    tx: Transaction,
  ): Promise<string> {
    const { serial } = record;
    const id = newId();
    await tx.backup.create({
      select: { id: true },
      data: {
        id,
        serial,
        runId: run.id,
        runKind: run.order.kind,
        takenAt: new Date(),
        api: tablet.api,
        networkCount,
        sealedContent: this.vault.seal(compressed, `backup ${id}`),
      },
    });
    const all = await tx.backup.findMany({
      where: { serial },
      orderBy: { takenAt: 'asc' },
      select: { id: true },
    });
    const old = all
      .slice(1, -KEPT_BESIDES_FIRST)
      .map((backup) => backup.id)
      .filter((oldId) => oldId !== record.unfinished?.backupId);
    if (old.length > 0) await tx.backup.deleteMany({ where: { id: { in: old } } });
    return id;
  }

  /** For a backup of a store that was not changed after all. The first one always stays. */
  async discard(serial: string, id: string): Promise<void> {
    const { backup } = this.database.client;
    if ((await backup.count({ where: { serial } })) > 1) await backup.deleteMany({ where: { id } });
  }

  async get(id: string): Promise<Backup> {
    return this.open(await this.database.client.backup.findUniqueOrThrow({ where: { id } }));
  }

  /** The backup that a run took; by default the latest provisioning's. */
  async find(serial: string, runId: string | undefined): Promise<Backup> {
    const row = await this.database.client.backup.findFirst({
      where: runId === undefined ? { serial, runKind: 'provision' } : { serial, runId },
      orderBy: { takenAt: 'desc' },
    });
    if (row) return this.open(row);
    const runs = (await this.list(serial)).map((backup) => backup.runId);
    const message =
      runs.length === 0
        ? `Tablet ${serial} has no backup. One is taken whenever wifleet changes it.`
        : `Tablet ${serial} has no backup from that run. It has backups from: ${runs.join(', ')}.`;
    throw new WifleetError('NOT_FOUND', message);
  }

  async list(serial: string): Promise<BackupView[]> {
    const rows = await this.database.client.backup.findMany({
      where: { serial },
      orderBy: { takenAt: 'desc' },
      omit: { sealedContent: true },
    });
    return rows.map((row, position) => ({
      runId: row.runId,
      runKind: row.runKind as RunKind,
      takenAt: row.takenAt.toISOString(),
      networkCount: row.networkCount,
      first: position === rows.length - 1,
    }));
  }

  private async open({ id, api, sealedContent }: BackupRow): Promise<Backup> {
    const plain = await expand(this.vault.open(sealedContent, `backup ${id}`));
    const split = plain.indexOf(NEWLINE);
    const facts = fromColumn<BackupFacts>(plain.toString('utf8', 0, split));
    const sideFiles = mapFiles(facts.sideFiles, (text) => Buffer.from(text, 'base64'));
    return { id, api, ...facts, sideFiles, bytes: plain.subarray(split + 1) };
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
