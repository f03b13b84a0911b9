import { Injectable } from '@nestjs/common';
import { Database, isUniqueViolation } from '../../database/database.js';
import type { Location } from './location.js';

/** What a probe says of a tablet, and where it was. */
export interface SeenAs extends Location {
  hardwareId: string | null;
  model: string;
  release: string;
  api: number;
}

/** The columns of a tablet that say which one it is. */
@Injectable()
export class IdentityRepository {
  constructor(private readonly database: Database) {}

  /** Gives `false` if a tablet has that serial already. */
  async create(serial: string, reportedSerial: string, seen: SeenAs): Promise<boolean> {
    try {
      const data = { serial, reportedSerial, ...seen, seenAt: new Date() };
      await this.database.client.tablet.create({ data });
      return true;
    } catch (error) {
      if (isUniqueViolation(error)) return false;
      throw error;
    }
  }

  async update(serial: string, seen: SeenAs): Promise<void> {
    const data = { ...seen, seenAt: new Date() };
    await this.database.client.tablet.updateMany({ where: { serial }, data });
  }

  /** The serials of imported tablets that no run has met, but for those that report this one. */
  async importedSerials(exceptReportedSerial: string): Promise<string[]> {
    const rows = await this.database.client.tablet.findMany({
      where: { model: '', api: 0, hardwareId: null, NOT: { reportedSerial: exceptReportedSerial } },
      select: { serial: true },
    });
    return rows.map(({ serial }) => serial);
  }

  async rename(
    importedSerial: string,
    data: { serial: string; reportedSerial: string; hardwareId: string | null },
  ): Promise<void> {
    await this.database.client.tablet.updateMany({ where: { serial: importedSerial }, data });
  }
}
