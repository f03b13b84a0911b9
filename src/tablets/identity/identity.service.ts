import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Attachment } from '../../adb/attachment.js';
import { type Build, isPlaceholderSerial } from '../../android/read/build-info.js';
import { WifleetError } from '../../common/errors.js';
import { Database, isUniqueViolation } from '../../database/database.js';
import { isUnprobed } from './fleet-entry.js';
import { locationOf } from './location.js';
import { nameKey } from '../names.js';
import type { TabletSummary } from '../tablet-record.js';
import { TabletsRepository } from '../tablets.repository.js';

export interface Sighting {
  attachment: Attachment;
  build: Build;
  hardwareId: string | null;
}

/** Decides which tablet an attached device is, and records where it was seen. */
@Injectable()
export class IdentityService {
  constructor(
    private readonly database: Database,
    private readonly tablets: TabletsRepository,
  ) {}

  async register(sighting: Sighting): Promise<string> {
    const { attachment, build, hardwareId } = sighting;
    const namesakes = await this.tablets.list({ reportedSerial: build.serial });
    const isNew = !namesakes.some(
      (tablet) => !isUnprobed(tablet) && tablet.hardwareId === hardwareId,
    );
    if (isNew && (await this.claimImported(sighting, namesakes))) return this.register(sighting);
    const serial = chooseSerial(sighting, namesakes);
    const known = namesakes.find((tablet) => tablet.serial === serial);
    const seen = {
      hardwareId: hardwareId ?? known?.hardwareId ?? null,
      model: build.model || (known?.model ?? ''),
      release: build.release || (known?.release ?? ''),
      api: build.api || (known?.api ?? 0),
      ...locationOf(attachment),
    };
    const { tablet } = this.database.client;
    const seenAt = new Date();
    if (known) {
      const fields = Object.keys(seen) as (keyof typeof seen)[];
      const hasMoved = fields.some((field) => seen[field] !== known[field]);
      if (hasMoved) await tablet.updateMany({ where: { serial }, data: { ...seen, seenAt } });
      return serial;
    }
    try {
      await tablet.create({ data: { serial, reportedSerial: build.serial, ...seen, seenAt } });
      return serial;
    } catch (error) {
      const isTakenNow = async (): Promise<boolean> =>
        (await this.tablets.list({ reportedSerial: build.serial })).length > namesakes.length;
      // A namesake was registered first, and may or may not be this tablet.
      if (isUniqueViolation(error) && (await isTakenNow())) return this.register(sighting);
      throw error;
    }
  }

  /** Takes over a record that was imported in another case, or under this tablet's suffixed serial. */
  private async claimImported(
    { attachment, build, hardwareId }: Sighting,
    namesakes: TabletSummary[],
  ): Promise<boolean> {
    const { tablet } = this.database.client;
    const imported = await tablet.findMany({
      where: { model: '', api: 0, hardwareId: null, NOT: { reportedSerial: build.serial } },
      select: { serial: true },
    });
    const isOnlyOne = namesakes.length === 0 && !attachment.sharesAddress;
    for (const serial of [
      hardwareId && suffixed(build.serial, hardwareId),
      isOnlyOne && build.serial,
    ]) {
      const where = serial && imported.find((one) => nameKey(one.serial) === nameKey(serial));
      if (!where) continue;
      await tablet.updateMany({
        where,
        data: { serial, reportedSerial: build.serial, hardwareId },
      });
      return true;
    }
    return false;
  }
}

/** `ro.serialno`, with a suffix from the storage chip's id wherever that serial is not one tablet's. */
function chooseSerial(
  { attachment, build, hardwareId }: Sighting,
  namesakes: TabletSummary[],
): string {
  const sameChip = hardwareId && namesakes.find((tablet) => tablet.hardwareId === hardwareId);
  if (sameChip) return sameChip.serial;
  const isShared =
    isPlaceholderSerial(build.serial) ||
    attachment.sharesAddress ||
    namesakes.some(
      (tablet) =>
        tablet.serial !== build.serial || (hardwareId !== null && tablet.hardwareId !== null),
    );
  if (!isShared) return build.serial;
  if (!hardwareId) throw serialNotUnique(build.serial);
  return suffixed(build.serial, hardwareId);
}

function suffixed(serial: string, hardwareId: string): string {
  const suffix = createHash('sha256').update(hardwareId).digest('hex').slice(0, 8);
  return `${serial || 'unknown'}-${suffix}`;
}

export function serialNotUnique(serial: string): WifleetError {
  return new WifleetError(
    'SERIAL_NOT_UNIQUE',
    `More than one device reports the serial "${serial}", and nothing else tells them apart. Attach each tablet by one link only, and give each its own serial with the maker's tool.`,
  );
}
