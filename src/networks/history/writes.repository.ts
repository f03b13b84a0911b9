import { Injectable } from '@nestjs/common';
import * as z from 'zod/mini';
import { newId } from '../../common/ids.js';
import { Database, type Transaction } from '../../database/database.js';
import { parseColumn } from '../../database/json-column.js';
import type { Ssid } from '../../wifi/ssid.js';
import { ssidSchema } from '../network-row.js';
import type { HistoryFilter } from './filter.js';

/** What one run changed on one tablet, as far as Android confirmed it. */
export interface TabletWrite {
  runId: string;
  serial: string;
  /** Added or changed. */
  written: readonly Ssid[];
  removed: readonly Ssid[];
}

/** One network's part in a `TabletWrite`. */
export interface NetworkWrite {
  at: Date;
  runId: string;
  actor: string;
  serial: string;
  kind: 'written' | 'removed';
}

const ssidsSchema = z.array(ssidSchema);

/** Which run put which network on which tablet. The rows go when their run does. */
@Injectable()
export class WritesRepository {
  constructor(private readonly database: Database) {}

  /** One statement however many the networks, and none if nothing changed. */
  async record({ runId, serial, written, removed }: TabletWrite, tx: Transaction): Promise<void> {
    if (written.length + removed.length === 0) return;
    const lists = { written: JSON.stringify(written), removed: JSON.stringify(removed) };
    await tx.tabletWrite.create({
      select: { id: true },
      data: { id: newId(), runId, serial, at: new Date(), ...lists },
    });
  }

  async ofRun(runId: string): Promise<TabletWrite[]> {
    const rows = await this.database.client.tabletWrite.findMany({
      where: { runId },
      orderBy: { serial: 'asc' },
    });
    return rows.map(({ serial, written, removed }) => ({
      runId,
      serial,
      written: parseColumn(ssidsSchema, written, 'TabletWrite.written'),
      removed: parseColumn(ssidsSchema, removed, 'TabletWrite.removed'),
    }));
  }

  /** Newest first. The database searches the lists, so that none has to be loaded. */
  async ofNetwork(
    ssid: Ssid,
    { actor, device, since, until }: HistoryFilter,
  ): Promise<NetworkWrite[]> {
    const writes: NetworkWrite[] = [];
    for (const kind of ['written', 'removed'] as const) {
      const rows = await this.database.client.tabletWrite.findMany({
        where: {
          [kind]: listing(ssid),
          serial: device,
          at: { gte: since, lt: until },
          run: { actor },
        },
        select: { at: true, runId: true, serial: true, run: { select: { actor: true } } },
      });
      for (const { run, ...row } of rows) writes.push({ ...row, actor: run.actor, kind });
    }
    return writes.sort((a, b) => b.at.getTime() - a.at.getTime());
  }
}

/** The condition on a run. With a network, only a run that wrote or removed it matches. */
export function runsMatching({ ssid, device, actor, since, until }: HistoryFilter): object {
  const wrote = ssid && {
    serial: device,
    OR: [{ written: listing(ssid) }, { removed: listing(ssid) }],
  };
  return {
    ...(actor !== undefined && { actor }),
    ...((since ?? until) && { startedAt: { gte: since, lt: until } }),
    ...(wrote && { writes: { some: wrote } }),
  };
}

/** With its quotes, so that "Flat 1" does not match "Flat 12". */
function listing(ssid: Ssid): { contains: string } {
  return { contains: JSON.stringify(ssid) };
}
