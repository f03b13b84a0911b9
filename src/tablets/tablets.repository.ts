import { Injectable } from '@nestjs/common';
import type { Failure } from '../common/errors.js';
import { fromColumn } from '../common/json.js';
import { Database, type Transaction } from '../database/database.js';
import { driftCount, type Finding } from '../wifi/finding.js';
import {
  type FailedRun,
  type Joins,
  type Managed,
  type TabletRecord,
  type TabletStatus,
  type TabletSummary,
  toSummary,
  type Unfinished,
} from './tablet-record.js';

export interface TabletUpdate {
  name?: string | null;
  groups?: string[];
  status?: TabletStatus;
  error?: Failure | null;
  findings?: Finding[];
  managed?: Managed;
  lifted?: Managed;
  restarts?: number[];
  joins?: Joins;
  failedRun?: FailedRun;
  unfinished?: Unfinished | null;
  syncedDigest?: string | null;
  checkedAt?: Date;
  enrolledAt?: Date;
  withoutRoot?: boolean;
  wifiMac?: string;
  battery?: number;
  root?: string;
  outOfDateSince?: Date | null;
}

const WITHOUT_LISTS = {
  findings: true,
  managed: true,
  lifted: true,
  joins: true,
  failedRun: true,
  restarts: true,
} as const;

const JOINS_AT_ONCE = 20;

@Injectable()
export class TabletsRepository {
  constructor(private readonly database: Database) {}

  async list(where: { reportedSerial?: string } = {}): Promise<TabletSummary[]> {
    return (await this.database.client.tablet.findMany({ where, omit: WITHOUT_LISTS })).map(
      toSummary,
    );
  }

  async get(serial: string): Promise<TabletRecord> {
    const { tablet } = this.database.client;
    const omit = { findings: true, failedRun: true } as const;
    const row = await tablet.findUniqueOrThrow({ where: { serial }, omit });
    return {
      ...toSummary(row),
      managed: fromColumn<Managed>(row.managed),
      lifted: fromColumn<Managed>(row.lifted ?? '{}'),
      restarts: fromColumn<number[]>(row.restarts ?? '[]'),
      joins: fromColumn<Joins | null>(row.joins ?? 'null'),
    };
  }

  async findings(serial: string): Promise<Finding[]> {
    const { tablet } = this.database.client;
    const row = await tablet.findUnique({ where: { serial }, select: { findings: true } });
    return fromColumn<Finding[]>(row?.findings ?? '[]');
  }

  /** A few tablets at a time, as a large fleet's evidence runs to many megabytes. */
  async *joins(): AsyncGenerator<{ serial: string; name: string | null; joins: Joins }> {
    const { tablet } = this.database.client;
    const select = { serial: true, name: true, joins: true } as const;
    for (let after: string | undefined = ''; after !== undefined;) {
      const where: object = { serial: { gt: after }, joins: { not: null } };
      const rows = await tablet.findMany({
        where,
        select,
        orderBy: { serial: 'asc' },
        take: JOINS_AT_ONCE,
      });
      for (const row of rows) yield { ...row, joins: fromColumn<Joins>(row.joins ?? '') };
      after = rows[JOINS_AT_ONCE - 1]?.serial;
    }
  }

  async update(
    serial: string,
    {
      groups,
      error,
      findings,
      managed,
      lifted,
      restarts,
      joins,
      failedRun,
      unfinished,
      ...plain
    }: TabletUpdate,
    tx: Transaction = this.database.client,
  ): Promise<void> {
    await tx.tablet.updateMany({
      where: { serial },
      data: {
        ...plain,
        groups: groups && JSON.stringify(groups),
        error: error && JSON.stringify(error),
        findings: findings && JSON.stringify(findings),
        driftCount: findings && driftCount(findings),
        managed: managed && JSON.stringify(managed),
        lifted: lifted && JSON.stringify(lifted),
        restarts: restarts && JSON.stringify(restarts),
        joins: joins && JSON.stringify(joins),
        failedRun: failedRun && JSON.stringify(failedRun),
        unfinished: unfinished && JSON.stringify(unfinished),
      },
    });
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
