import { Injectable } from '@nestjs/common';
import { inBatches } from '../../../common/batches.js';
import type { Transaction } from '../../../database/database.js';
import { NOWHERE } from '../../identity/location.js';
import type { TabletImportChange } from './report.js';

const NOT_YET_PROBED = { model: '', release: '', api: 0, ...NOWHERE };

/** The writes that only an import of tablets makes. */
@Injectable()
export class TabletImportRepository {
  /** Names are unique, and one may be moving from tablet to tablet. */
  async clearNames(serials: readonly string[], tx: Transaction): Promise<void> {
    await inBatches(serials, (batch) =>
      tx.tablet.updateMany({ where: { serial: { in: batch } }, data: { name: null } }),
    );
  }

  /** For tablets that have never been plugged in. */
  async add(tablets: readonly TabletImportChange[], tx: Transaction): Promise<void> {
    const rows = tablets.map(({ serial, name, groups, note }) => ({
      serial,
      reportedSerial: serial,
      name,
      note,
      groups: JSON.stringify(groups),
      ...NOT_YET_PROBED,
    }));
    await inBatches(rows, (data) => tx.tablet.createMany({ data }));
  }
}
