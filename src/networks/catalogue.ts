import { createHash, type Hash } from 'node:crypto';
import { inBatches } from '../common/batches.js';
import { byKey, naturalKey, sortedNaturally } from '../common/text.js';
import type { Vault } from '../database/keys/vault.js';
import type { Network, NetworkProfile } from '../wifi/network.js';
import { type Ssid, ssidLabel } from '../wifi/ssid.js';

/** The networks that tablets in certain groups should hold. */
export interface WantedSet {
  networks: readonly Network[];
  /** Changes with anything that a tablet would have to be told, and reveals none of it. */
  digest: string;
}

/** What a retired tablet should hold. */
export const NOTHING_WANTED: WantedSet = { networks: [], digest: 'nothing' };

/** All networks at one revision, decrypted once and shared by every tablet and request. */
export class Catalogue {
  private sortedNetworks: readonly Network[] | undefined;
  private groupNames: readonly string[] | undefined;
  private readonly wantedSets = new Map<string, WantedSet>();
  private readonly passwordHashes = new Map<Ssid, string>();
  private readonly passwordsFound = new Map<string, string | undefined>();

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
    return (this.sortedNetworks ??= await sortInSlices([...this.bySsid.values()], ({ ssid }) =>
      naturalKey(ssidLabel(ssid)),
    ));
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
      const networks = applying(this.sorted, groups);
      const hash = createHash('sha256');
      addTo(hash, networks.toSorted(inSsidOrder));
      wanted = this.wantedSet(networks, hash);
      this.wantedSets.set(key, wanted);
    }
    return wanted;
  }

  /** Works out `wantedFor` in slices, so that asking for it stalls no request. */
  async prepareFor(groups: readonly string[]): Promise<void> {
    const key = JSON.stringify(groups);
    if (this.wantedSets.has(key)) return;
    const networks = applying(await this.sortedInSlices(), groups);
    const hash = createHash('sha256');
    await inBatches(await sortInSlices(networks, ({ ssid }) => ssid), (batch) =>
      addTo(hash, batch),
    );
    // Keys are derived once for each set, so one that was made meanwhile stays.
    if (!this.wantedSets.has(key)) this.wantedSets.set(key, this.wantedSet(networks, hash));
  }

  /** Prepares for all that `earlier` was asked for. */
  async prepareLike(earlier: Catalogue): Promise<void> {
    for (const key of [...earlier.wantedSets.keys()])
      await this.prepareFor(JSON.parse(key) as string[]);
  }

  /** A short keyed hash, by which a tablet's record says which password it has. */
  passwordHash({ ssid, password }: Pick<NetworkProfile, 'ssid' | 'password'>): string {
    const isListed = this.bySsid.get(ssid)?.password === password;
    let hash = isListed ? this.passwordHashes.get(ssid) : undefined;
    if (hash === undefined) {
      hash = this.vault.fingerprint('password', ssid, password).slice(0, 8);
      if (isListed) this.passwordHashes.set(ssid, hash);
    }
    return hash;
  }

  /** The listed password that has this hash under this name, which the list may no longer have. */
  passwordWithHash(ssid: Ssid, hash: string): string | undefined {
    const key = JSON.stringify([ssid, hash]);
    if (!this.passwordsFound.has(key)) {
      const found = this.sorted.find(
        ({ password }) => this.passwordHash({ ssid, password }) === hash,
      );
      this.passwordsFound.set(key, found?.password);
    }
    return this.passwordsFound.get(key);
  }

  private wantedSet(networks: readonly Network[], hash: Hash): WantedSet {
    return { networks, digest: this.vault.fingerprint('wanted', hash.digest('hex')) };
  }
}

function applying(networks: readonly Network[], groups: readonly string[]): readonly Network[] {
  const applies = (network: Network): boolean =>
    network.groups.length === 0 || network.groups.some((group) => groups.includes(group));
  return groups.length === 0 ? networks : networks.filter(applies);
}

function inSsidOrder(a: Network, b: Network): number {
  return a.ssid < b.ssid ? -1 : 1;
}

async function sortInSlices(
  networks: readonly Network[],
  keyOf: (network: Network) => string,
): Promise<Network[]> {
  const keyed: { network: Network; key: string }[] = [];
  await inBatches(networks, (batch) => {
    // The last sort then only merges.
    keyed.push(...batch.map((network) => ({ network, key: keyOf(network) })).sort(byKey));
  });
  return keyed.sort(byKey).map(({ network }) => network);
}

function addTo(hash: Hash, networks: readonly Network[]): void {
  for (const network of networks) {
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
}
