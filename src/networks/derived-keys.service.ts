import { availableParallelism } from 'node:os';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import pLimit from 'p-limit';
import { inBatches } from '../common/batches.js';
import { Database, isUniqueViolation } from '../database/database.js';
import { Vault } from '../database/keys/vault.js';
import { isRawPsk, type NetworkProfile } from '../wifi/network.js';
import { derivePsk } from '../wifi/psk.js';
import type { Ssid } from '../wifi/ssid.js';
import type { WantedSet } from './catalogue.js';

export type DerivedKeys = ReadonlyMap<Ssid, string>;

// Node has four worker threads, and file reads need one of them.
const DERIVED_AT_ONCE = Math.min(3, availableParallelism());

/** WPA2 keys: derived when first needed, off the event loop, and then kept encrypted. */
@Injectable()
export class DerivedKeysService implements OnModuleDestroy {
  private readonly bySet = new WeakMap<WantedSet, Promise<DerivedKeys>>();
  // Sets overlap, so each waits for the keys that the one before it stored.
  private readonly oneSet = pLimit(1);
  private readonly threads = pLimit(DERIVED_AT_ONCE);
  private isClosing = false;

  constructor(
    private readonly database: Database,
    private readonly vault: Vault,
  ) {}

  keysFor(wanted: WantedSet): Promise<DerivedKeys> {
    let keys = this.bySet.get(wanted);
    if (!keys) {
      keys = this.oneSet(() => this.loadOrDerive(wanted.networks));
      keys.catch(() => this.bySet.delete(wanted));
      this.bySet.set(wanted, keys);
    }
    return keys;
  }

  async onModuleDestroy(): Promise<void> {
    this.isClosing = true;
    await this.oneSet(() => undefined);
  }

  private async loadOrDerive(networks: readonly NetworkProfile[]): Promise<DerivedKeys> {
    const keys = new Map<Ssid, string>();
    const withPassphrase = networks.filter(
      ({ security, password }) => security === 'wpa2' && !isRawPsk(password),
    );
    await inBatches(withPassphrase, async (batch) => {
      if (this.isClosing) throw new Error('Closed while deriving keys');
      const lacking = new Map(
        batch.map((network) => [
          this.vault.fingerprint('psk', network.ssid, network.password),
          network,
        ]),
      );
      const where = { fingerprint: { in: [...lacking.keys()] } };
      for (const row of await this.database.client.derivedKey.findMany({ where })) {
        keys.set(
          row.ssidHex as Ssid,
          this.vault.open(row.sealedKey, `key ${row.fingerprint}`).toString(),
        );
        lacking.delete(row.fingerprint);
      }
      if (lacking.size > 0) await this.derive(lacking, keys);
    });
    return keys;
  }

  private async derive(
    lacking: ReadonlyMap<string, NetworkProfile>,
    keys: Map<Ssid, string>,
  ): Promise<void> {
    const data = await this.threads.map(lacking, async ([fingerprint, { ssid, password }]) => {
      const key = await derivePsk(ssid, password);
      keys.set(ssid, key);
      return { fingerprint, ssidHex: ssid, sealedKey: this.vault.seal(key, `key ${fingerprint}`) };
    });
    await this.database.client.derivedKey.createMany({ data }).catch((error: unknown) => {
      // Another process stored the same keys first.
      if (!isUniqueViolation(error)) throw error;
    });
  }
}

export function withDerivedKey<T extends NetworkProfile>(network: T, keys: DerivedKeys): T {
  return { ...network, password: keys.get(network.ssid) ?? network.password };
}
