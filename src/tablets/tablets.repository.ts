import { Injectable } from '@nestjs/common';
import { inBatches } from '../common/batches.js';
import { Database, type Transaction } from '../database/database.js';
import { parseColumn } from '../database/json-column.js';
import type { Finding } from '../wifi/finding.js';
import type { Holdings } from './state/holdings.js';
import { type Lifecycle, nextState, type TabletState } from './state/tablet-state.js';
import {
  findingsSchema,
  hashOfColumn,
  type Joins,
  LONG_COLUMNS,
  type StateChange,
  type TabletFacts,
  type TabletRecord,
  type TabletSummary,
  toColumns,
  toHoldings,
  toJoins,
  toRecord,
  toState,
  toSummary,
  withProofOnly,
} from './tablet-record.js';

const JOINS_AT_ONCE = 20;

@Injectable()
export class TabletsRepository {
  constructor(private readonly database: Database) {}

  async list(
    where: { reportedSerial?: string; serial?: string; lifecycle?: Lifecycle } = {},
    tx: Transaction = this.database.client,
  ): Promise<TabletSummary[]> {
    const rows = await tx.tablet.findMany({ where, omit: LONG_COLUMNS });
    return rows.map(toSummary);
  }

  async get(serial: string): Promise<{ record: TabletRecord; state: TabletState }> {
    const omit = { findings: true, failedRun: true } as const;
    const row = await this.database.client.tablet.findUniqueOrThrow({ where: { serial }, omit });
    return { record: toRecord(row), state: toState(row) };
  }

  async findings(serial: string): Promise<Finding[]> {
    const { tablet } = this.database.client;
    const row = await tablet.findUnique({ where: { serial }, select: { findings: true } });
    return parseColumn(findingsSchema, row?.findings ?? '[]', 'Tablet.findings');
  }

  /** `undefined` if the tablet has been forgotten. */
  async holdings(serial: string): Promise<{ holdings: Holdings; hash: string | null } | undefined> {
    const select = { holdings: true, holdingsHash: true, managed: true } as const;
    const row = await this.database.client.tablet.findUnique({ where: { serial }, select });
    return row ? { holdings: toHoldings(row), hash: row.holdingsHash } : undefined;
  }

  /** For a tablet that only an older release has read, whose holdings follow from `managed`. */
  async fillInHoldingsHash(serial: string): Promise<string | null> {
    const select = { managed: true, holdingsHash: true, updatedAt: true } as const;
    const row = await this.database.client.tablet.findUnique({ where: { serial }, select });
    if (row?.holdingsHash !== null) return row?.holdingsHash ?? null;
    const holdingsHash = hashOfColumn(row.managed);
    await this.saveDerived(serial, { holdingsHash, updatedAt: row.updatedAt });
    return holdingsHash;
  }

  /** What each tablet's joins prove. A few tablets at a time, as that can run to megabytes. */
  async *joins(): AsyncGenerator<{ serial: string; name: string | null; joins: Joins }> {
    const { tablet } = this.database.client;
    const select = { serial: true, name: true, proofs: true } as const;
    for (let after: string | undefined = ''; after !== undefined;) {
      const where: object = { serial: { gt: after }, joins: { not: null } };
      const rows = await tablet.findMany({
        where,
        select,
        orderBy: { serial: 'asc' },
        take: JOINS_AT_ONCE,
      });
      for (const { serial, name, proofs } of rows) {
        const joins = toJoins(proofs) ?? (await this.fillInProofs(serial));
        if (joins) yield { serial, name, joins };
      }
      after = rows[JOINS_AT_ONCE - 1]?.serial;
    }
  }

  /** For a tablet that only an older release has read. */
  private async fillInProofs(serial: string): Promise<Joins | null> {
    const { tablet } = this.database.client;
    const select = { joins: true, updatedAt: true } as const;
    const row = await tablet.findUnique({ where: { serial }, select });
    const joins = row && toJoins(row.joins);
    if (!joins) return null;
    const proven = withProofOnly(joins);
    await this.saveDerived(serial, { proofs: JSON.stringify(proven), updatedAt: row.updatedAt });
    return proven;
  }

  /** Unless the row has changed since it was read. It only saves time, so a full disk is no error. */
  private async saveDerived(
    serial: string,
    data: { updatedAt: Date; proofs?: string; holdingsHash?: string },
  ): Promise<void> {
    const where = { serial, updatedAt: data.updatedAt };
    await this.database.client.tablet.updateMany({ where, data }).catch(() => undefined);
  }

  /** `change` must come from `nextState` or `nextStanding`. */
  async update(
    serial: string,
    facts: TabletFacts,
    tx: Transaction = this.database.client,
    change?: StateChange,
  ): Promise<void> {
    await tx.tablet.updateMany({ where: { serial }, data: toColumns(facts, change) });
  }

  /** Tablets that change alike share a statement. */
  async updateStates(changes: ReadonlyMap<string, StateChange>): Promise<void> {
    const alike = new Map<string, { data: object; serials: string[] }>();
    for (const [serial, change] of changes) {
      const data = toColumns({}, change);
      const key = JSON.stringify(data);
      if (!alike.has(key)) alike.set(key, { data, serials: [] });
      alike.get(key)?.serials.push(serial);
    }
    for (const { data, serials } of alike.values()) {
      await inBatches(serials, (batch) =>
        this.database.client.tablet.updateMany({ where: { serial: { in: batch } }, data }),
      );
    }
  }

  async remove(serial: string): Promise<void> {
    await this.database.client.tablet.deleteMany({ where: { serial } });
  }

  /** Differs whenever any process has changed any tablet. */
  async changeMark(): Promise<string> {
    const { tablet } = this.database.client;
    return JSON.stringify(await tablet.aggregate({ _count: true, _max: { updatedAt: true } }));
  }
}

/** For the database that a restore has just opened, which has no services yet. */
export async function noteDatabaseRestored(tx: Transaction): Promise<void> {
  for (const { serial } of await tx.tablet.findMany({ select: { serial: true } })) {
    const before = toState(await tx.tablet.findUniqueOrThrow({ where: { serial } }));
    const after = nextState(before, { type: 'database-restored' });
    await tx.tablet.updateMany({ where: { serial }, data: toColumns({}, { before, after }) });
  }
}
