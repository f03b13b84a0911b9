import { Injectable } from '@nestjs/common';
import { inBatches } from '../../common/batches.js';
import { Database, type Transaction } from '../../database/database.js';
import { parseColumn } from '../../database/json-column.js';
import { Vault } from '../../database/keys/vault.js';
import type { Ssid } from '../../wifi/ssid.js';
import type { NetworkChange } from '../network-change.js';
import { afterEdit, type Edits, type EditsBySsid, editsSchema, fieldHasher } from './edits.js';

/** These rows are state, so no history limit removes them. Each write raises the catalogue's revision. */
@Injectable()
export class EditsRepository {
  constructor(
    private readonly database: Database,
    private readonly vault: Vault,
  ) {}

  async readAll(): Promise<EditsBySsid> {
    return bySsid(await this.database.client.editedNetwork.findMany());
  }

  /** Records changes that were made by hand. */
  async note(changes: readonly NetworkChange[], actor: string, tx: Transaction): Promise<void> {
    const who = { at: new Date().toISOString(), actor };
    const hash = fieldHasher(this.vault);
    await inBatches(changes, async (batch) => {
      const where = { ssidHex: { in: batch.map(({ ssid }) => ssid) } };
      const earlier = bySsid(await tx.editedNetwork.findMany({ where }));
      const edited = batch.map((change): [Ssid, Edits] => [
        change.ssid,
        afterEdit(earlier.get(change.ssid) ?? {}, change, who, hash),
      ]);
      await this.replace(new Map(edited), tx);
    });
  }

  /** Networks that are not in `edits` keep theirs. */
  async replace(edits: EditsBySsid, tx: Transaction): Promise<void> {
    await inBatches([...edits], async (batch) => {
      await tx.editedNetwork.deleteMany({
        where: { ssidHex: { in: batch.map(([ssid]) => ssid) } },
      });
      const data = batch
        .filter(([, fields]) => Object.keys(fields).length > 0)
        .map(([ssidHex, fields]) => ({ ssidHex, edits: JSON.stringify(fields) }));
      if (data.length > 0) await tx.editedNetwork.createMany({ data });
    });
  }
}

function bySsid(rows: { ssidHex: string; edits: string }[]): EditsBySsid {
  return new Map(
    rows.map(({ ssidHex, edits }) => [
      ssidHex as Ssid,
      parseColumn(editsSchema, edits, 'EditedNetwork.edits'),
    ]),
  );
}
