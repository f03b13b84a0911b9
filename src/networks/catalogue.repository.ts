import { Injectable } from '@nestjs/common';
import { BATCH_SIZE, inBatches } from '../common/batches.js';
import { createPacer } from '../common/pacing.js';
import { Database, type Transaction } from '../database/database.js';
import { INSTALLATION_ID } from '../database/installation.js';
import { Vault } from '../database/keys/vault.js';
import type { NetworkRow } from '../database/rows.js';
import type { Network } from '../wifi/network.js';
import type { Ssid } from '../wifi/ssid.js';
import type { NetworkChange } from './network-change.js';
import { fromNetworkRow, toNetworkRow } from './network-row.js';

@Injectable()
export class CatalogueRepository {
  constructor(
    private readonly database: Database,
    private readonly vault: Vault,
  ) {}

  async revision(): Promise<number> {
    const { installation } = this.database.client;
    return (await installation.findUniqueOrThrow({ where: { id: INSTALLATION_ID } })).revision;
  }

  /** Raises the revision, which also makes other writers wait. False if one of them came first. */
  async advanceFrom(revision: number, tx: Transaction): Promise<boolean> {
    const { count } = await tx.installation.updateMany({
      where: { id: INSTALLATION_ID, revision },
      data: { revision: revision + 1 },
    });
    return count > 0;
  }

  async readAll(): Promise<Map<Ssid, Network>> {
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
    return bySsid;
  }

  async write(changes: readonly NetworkChange[], tx: Transaction): Promise<void> {
    const outgoing = changes.filter(({ before }) => before).map(({ ssid }) => ssid);
    await inBatches(outgoing, async (ssids) => {
      await tx.network.deleteMany({ where: { ssidHex: { in: ssids } } });
      await tx.derivedKey.deleteMany({ where: { ssidHex: { in: ssids } } });
    });
    const incoming = changes.flatMap(({ after }) => after ?? []);
    await inBatches(incoming, (networks) =>
      tx.network.createMany({ data: networks.map((network) => toNetworkRow(network, this.vault)) }),
    );
  }
}
