import { createHash } from 'node:crypto';
import { inBatches } from '../common/batches.js';
import { byKey, naturalKey, sortedNaturally } from '../common/text.js';
import type { Vault } from '../database/vault.js';
import type { Network, NetworkProfile } from '../wifi/network.js';
import { type Ssid, ssidLabel } from '../wifi/ssid.js';

/** The networks that tablets in certain groups should hold. */
export interface WantedSet {
  networks: readonly Network[];
  /** Changes with anything that a tablet would have to be told, and reveals none of it. */
  digest: string;
}

/** All networks at one revision, decrypted once and shared by every tablet and request. */
export class Catalogue {
  private sortedNetworks: readonly Network[] | undefined;
  private groupNames: readonly string[] | undefined;
  private readonly wantedSets = new Map<string, WantedSet>();
  private readonly passwordMarks = new Map<Ssid, string>();

  constructor(
    readonly revision: number,
    readonly bySsid: ReadonlyMap<Ssid, Network>,
    private readonly vault: Vault,
  ) {}

  get sorted(): readonly Network[] {
    return (this.sortedNetworks ??= sortedNaturally(this.bySsid.values(), ({ ssid }) =>
      ssidLabel(ssid),
    ));
  }

  /** As `sorted`, for a request that must let others be answered in between. */
  async sortedInSlices(): Promise<readonly Network[]> {
    if (this.sortedNetworks) return this.sortedNetworks;
    const keyed: { network: Network; key: string }[] = [];
    await inBatches([...this.bySsid.values()], (batch) => {
      const run = batch.map((network) => ({ network, key: naturalKey(ssidLabel(network.ssid)) }));
      // The last sort then only merges.
      keyed.push(...run.sort(byKey));
    });
    return (this.sortedNetworks ??= keyed.sort(byKey).map(({ network }) => network));
  }

  get groups(): readonly string[] {
    return (this.groupNames ??= [
      ...new Set([...this.bySsid.values()].flatMap(({ groups }) => groups)),
    ].sort());
  }

  /** With no group, every network; with groups, theirs and those that have none. */
  wantedFor(groups: readonly string[]): WantedSet {
    const key = JSON.stringify(groups);
    let wanted = this.wantedSets.get(key);
    if (!wanted) {
      const applies = (network: Network): boolean =>
        network.groups.length === 0 || network.groups.some((group) => groups.includes(group));
      const networks = groups.length === 0 ? this.sorted : this.sorted.filter(applies);
      wanted = { networks, digest: this.digestOf(networks) };
      this.wantedSets.set(key, wanted);
    }
    return wanted;
  }

  /** A keyed hash, to notice a new password on a tablet that encrypts the old one. */
  passwordMark({ ssid, password }: NetworkProfile): string {
    let mark = this.passwordMarks.get(ssid);
    if (mark === undefined) {
      mark = this.vault.fingerprint('password', ssid, password).slice(0, 8);
      this.passwordMarks.set(ssid, mark);
    }
    return mark;
  }

  private digestOf(networks: readonly Network[]): string {
    const hash = createHash('sha256');
    for (const network of networks.toSorted((a, b) => (a.ssid < b.ssid ? -1 : 1))) {
      const { ssid, security, password, hidden, eap, options } = network;
      const eapFields = eap && [
        eap.method,
        eap.identity,
        eap.anonymousIdentity,
        eap.phase2,
        eap.domain,
      ];
      hash.update(JSON.stringify([ssid, security, password, hidden, eapFields]));
      // Only options in use count: tablets keep a digest, and a new option must not outdate them.
      if (options) hash.update(JSON.stringify(options, Object.keys(options).sort()));
    }
    return this.vault.fingerprint('wanted', hash.digest('hex'));
  }
}
