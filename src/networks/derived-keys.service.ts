import { availableParallelism } from 'node:os';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import pLimit from 'p-limit';
import { inBatches } from '../common/batches.js';
import { Vault } from '../database/keys/vault.js';
import { isRawPsk, type NetworkProfile } from '../wifi/network.js';
import { derivePsk } from '../wifi/psk.js';
import type { Ssid } from '../wifi/ssid.js';
import type { WantedSet } from './catalogue.js';
import { DerivedKeysRepository } from './derived-keys.repository.js';

export type DerivedKeys = ReadonlyMap<Ssid, string>;

// File reads need one of Node's four worker threads, and the run itself needs a core.
const DERIVED_AT_ONCE = Math.max(1, Math.min(4, availableParallelism()) - 1);

/** WPA2 keys: derived when first needed, off the event loop, and then kept encrypted. */
@Injectable()
export class DerivedKeysService implements OnModuleDestroy {
  private readonly bySet = new WeakMap<WantedSet, Promise<DerivedKeys>>();
  // Sets overlap, so each waits for the keys that the one before it stored.
  private readonly oneSet = pLimit(1);
  private readonly threads = pLimit(DERIVED_AT_ONCE);
  private isClosing = false;

  constructor(
    private readonly stored: DerivedKeysRepository,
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
      for (const { fingerprint, ssid, key } of await this.stored.find([...lacking.keys()])) {
        keys.set(ssid, key);
        lacking.delete(fingerprint);
      }
      if (lacking.size > 0) await this.derive(lacking, keys);
    });
    return keys;
  }

  private async derive(
    lacking: ReadonlyMap<string, NetworkProfile>,
    keys: Map<Ssid, string>,
  ): Promise<void> {
    const derived = await this.threads.map(lacking, async ([fingerprint, { ssid, password }]) => {
      const key = await derivePsk(ssid, password);
      keys.set(ssid, key);
      return { fingerprint, ssid, key };
    });
    await this.stored.add(derived);
  }
}

export function withDerivedKey<T extends NetworkProfile>(network: T, keys: DerivedKeys): T {
  return { ...network, password: keys.get(network.ssid) ?? network.password };
}
