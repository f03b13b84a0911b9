import { Injectable } from '@nestjs/common';
import { Database, isUniqueViolation } from '../database/database.js';
import type { KeyForm } from '../wifi/store-document.js';

/** The form of ConfigKey that each build was seen to load, for tablets whose store is empty. */
@Injectable()
export class KeyFormsRepository {
  constructor(private readonly database: Database) {}

  async get(fingerprint: string): Promise<KeyForm | undefined> {
    const build = await this.database.client.androidBuild.findUnique({ where: { fingerprint } });
    return build ? (build.keyForm === 'dashed' ? 'dashed' : 'plain') : undefined;
  }

  async remember(fingerprint: string, keyForm: KeyForm): Promise<void> {
    await this.database.client.androidBuild
      .upsert({ where: { fingerprint }, create: { fingerprint, keyForm }, update: { keyForm } })
      .catch((error: unknown) => {
        // Another tablet of the same build was first.
        if (!isUniqueViolation(error)) throw error;
      });
  }
}
