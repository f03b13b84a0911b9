import { Injectable } from '@nestjs/common';
import pLimit from 'p-limit';
import { BATCH_SIZE, inBatches } from '../common/batches.js';
import { createPacer } from '../common/pacing.js';
import { Database, type Transaction } from '../database/database.js';
import { INSTALLATION_ID } from '../database/installation.js';
import type { NetworkRow } from '../database/rows.js';
import { Vault } from '../database/keys/vault.js';
import type { Network } from '../wifi/network.js';
import type { Ssid } from '../wifi/ssid.js';
import { Catalogue } from './catalogue.js';
import { fromNetworkRow, toNetworkRow } from './network-row.js';

export interface CatalogueChange<Result> {
  put: Network[];
  remove: Ssid[];
  /** Writes the change's history in the same transaction. Absent when there is nothing to write. */
  record?: (tx: Transaction) => Promise<unknown>;
  result: Result;
}

type ChangeListener = (before: Catalogue, after: Catalogue) => Promise<void>;

@Injectable()
export class CatalogueService {
  private loaded: { revision: number; catalogue: Promise<Catalogue> } | undefined;
  private readonly oneWriter = pLimit(1);
  private readonly listeners: ChangeListener[] = [];

  constructor(
    private readonly database: Database,
    private readonly vault: Vault,
  ) {}

  async revision(): Promise<number> {
    const { installation } = this.database.client;
    return (await installation.findUniqueOrThrow({ where: { id: INSTALLATION_ID } })).revision;
  }

  async current(): Promise<Catalogue> {
    const revision = await this.revision();
    if (this.loaded?.revision !== revision) {
      this.loaded = { revision, catalogue: this.load(revision) };
      this.loaded.catalogue.catch(() => (this.loaded = undefined));
    }
    return this.loaded.catalogue;
  }

  /** Each change that this process commits waits for the listener, which must not make another. */
  afterChange(listener: ChangeListener): void {
    this.listeners.push(listener);
  }

  /** Plans outside the transaction, and plans again if another process wrote in between. */
  change<Result>(
    plan: (catalogue: Catalogue) => CatalogueChange<Result> | Promise<CatalogueChange<Result>>,
  ): Promise<Result> {
    return this.oneWriter(async () => {
      for (;;) {
        const before = await this.current();
        const change = await plan(before);
        if (!change.record) return change.result;
        const after = this.changed(before, change);
        await after.prepareLike(before);
        if (await this.database.transaction((tx) => this.write(tx, before, change))) {
          this.loaded = { revision: after.revision, catalogue: Promise.resolve(after) };
          for (const listener of this.listeners) await listener(before, after);
          return change.result;
        }
      }
    });
  }

  private async write(
    tx: Transaction,
    { revision, bySsid }: Catalogue,
    { put, remove, record }: CatalogueChange<unknown>,
  ): Promise<boolean> {
    const { count } = await tx.installation.updateMany({
      where: { id: INSTALLATION_ID, revision },
      data: { revision: revision + 1 },
    });
    if (count === 0) return false;
    const replaced = put.map(({ ssid }) => ssid).filter((ssid) => bySsid.has(ssid));
    await inBatches([...remove, ...replaced], async (ssids) => {
      await tx.network.deleteMany({ where: { ssidHex: { in: ssids } } });
      await tx.derivedKey.deleteMany({ where: { ssidHex: { in: ssids } } });
    });
    await inBatches(put, (networks) =>
      tx.network.createMany({ data: networks.map((network) => toNetworkRow(network, this.vault)) }),
    );
    await record?.(tx);
    return true;
  }

  private changed(before: Catalogue, { put, remove }: CatalogueChange<unknown>): Catalogue {
    const bySsid = new Map(before.bySsid);
    for (const ssid of remove) bySsid.delete(ssid);
    for (const network of put) bySsid.set(network.ssid, network);
    return new Catalogue(before.revision + 1, bySsid, this.vault);
  }

  private async load(revision: number): Promise<Catalogue> {
    const bySsid = new Map<Ssid, Network>();
    const pace = createPacer();
    let after: string | undefined = '';
    while (after !== undefined) {
      const rows: NetworkRow[] = await this.database.client.network.findMany({
        where: { ssidHex: { gt: after } },
        orderBy: { ssidHex: 'asc' },
        take: BATCH_SIZE,
      });
      for (const row of rows) bySsid.set(row.ssidHex as Ssid, fromNetworkRow(row, this.vault));
      after = rows[BATCH_SIZE - 1]?.ssidHex;
      await pace();
    }
    // A write between two batches would leave a mix of two catalogues.
    const latest = await this.revision();
    return latest === revision ? new Catalogue(revision, bySsid, this.vault) : this.load(latest);
  }
}
