import { Injectable } from '@nestjs/common';
import { Database, isUniqueViolation } from '../database/database.js';
import { Vault } from '../database/keys/vault.js';
import type { Ssid } from '../wifi/ssid.js';

export interface DerivedKey {
  /** A keyed hash of the SSID and the passphrase. */
  fingerprint: string;
  ssid: Ssid;
  key: string;
}

@Injectable()
export class DerivedKeysRepository {
  constructor(
    private readonly database: Database,
    private readonly vault: Vault,
  ) {}

  async find(fingerprints: string[]): Promise<DerivedKey[]> {
    const where = { fingerprint: { in: fingerprints } };
    const rows = await this.database.client.derivedKey.findMany({ where });
    return rows.map(({ fingerprint, ssidHex, sealedKey }) => ({
      fingerprint,
      ssid: ssidHex as Ssid,
      key: this.vault.open(sealedKey, `key ${fingerprint}`).toString(),
    }));
  }

  async add(keys: DerivedKey[]): Promise<void> {
    const data = keys.map(({ fingerprint, ssid, key }) => ({
      fingerprint,
      ssidHex: ssid,
      sealedKey: this.vault.seal(key, `key ${fingerprint}`),
    }));
    await this.database.client.derivedKey.createMany({ data }).catch((error: unknown) => {
      // Another process stored the same keys first.
      if (!isUniqueViolation(error)) throw error;
    });
  }
}
