import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Attachment } from '../../adb/attachment.js';
import { type Build, isPlaceholderSerial } from '../../android/read/build-info.js';
import { logDecision } from '../../common/debug-log.js';
import { WifleetError } from '../../common/errors.js';
import { isUnprobed } from './fleet-entry.js';
import { IdentityRepository } from './identity.repository.js';
import { locationOf } from './location.js';
import { nameKey } from '../names.js';
import type { TabletSummary } from '../tablet-record.js';
import { TabletsRepository } from '../tablets.repository.js';

export interface Sighting {
  attachment: Attachment;
  build: Build;
  hardwareId: string | null;
}

/** Decides which tablet a device that adb lists is, and records where it was seen. */
@Injectable()
export class IdentityService {
  constructor(
    private readonly identities: IdentityRepository,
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
    logDecision('identity', { place: attachment.place, tablet: serial, isKnown: !!known });
    if (known) {
      const fields = Object.keys(seen) as (keyof typeof seen)[];
      const hasMoved = fields.some((field) => seen[field] !== known[field]);
      if (hasMoved) await this.identities.update(serial, seen);
      return serial;
    }
    if (await this.identities.create(serial, build.serial, seen)) return serial;
    // A namesake was registered first, and may or may not be this tablet.
    const namesakesNow = await this.tablets.list({ reportedSerial: build.serial });
    if (namesakesNow.length > namesakes.length) return this.register(sighting);
    throw serialNotUnique(serial);
  }

  /** Takes over a record that was imported in another case, or under this tablet's suffixed serial. */
  private async claimImported(
    { attachment, build, hardwareId }: Sighting,
    namesakes: TabletSummary[],
  ): Promise<boolean> {
    const imported = await this.identities.importedSerials(build.serial);
    const isOnlyOne = namesakes.length === 0 && !attachment.sharesAddress;
    for (const serial of [
      hardwareId && suffixed(build.serial, hardwareId),
      isOnlyOne && build.serial,
    ]) {
      const importedAs = serial && imported.find((one) => nameKey(one) === nameKey(serial));
      if (!importedAs) continue;
      await this.identities.rename(importedAs, {
        serial,
        reportedSerial: build.serial,
        hardwareId,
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
    `More than one tablet reports the serial "${serial}", and nothing else tells them apart. Grant root on each, or give each its own serial with the maker's tool.`,
  );
}
