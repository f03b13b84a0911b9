import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { whyShellCannotAdd } from '../../android/read/add-network-support.js';
import type { Catalogue } from '../../networks/catalogue.js';
import type { NetworkProfile } from '../../wifi/network.js';
import { type Ssid, ssidLabel } from '../../wifi/ssid.js';
import { whyUnsupported } from '../../wifi/support.js';
import { isUnprobed } from '../identity/fleet-entry.js';
import type { TabletSummary } from '../tablet-record.js';
import { TabletsRepository } from '../tablets.repository.js';
import { type Holdings, holdingsFromManaged } from './holdings.js';
import { lacks, shownState } from './tablet-state.js';

export interface Lacking {
  /** The names of the networks that it is missing, or has an old password for. */
  lacks: string[];
  /** False when the tablet has not been read since its record was made, restored or upgraded. */
  lacksKnown: boolean;
}

const LACKS_NOTHING: Lacking = { lacks: [], lacksKnown: true };
const NEVER_READ = holdingsFromManaged({});
const MOST_REMEMBERED = 300;

/** Answers questions about what tablets hold. Most hold the same, so each answer is worked out once. */
@Injectable()
export class HoldingsService {
  private readonly answers = new WeakMap<Catalogue, LRUCache<string, Lacking>>();

  constructor(private readonly tablets: TabletsRepository) {}

  async of({ serial }: TabletSummary): Promise<Holdings> {
    return (await this.tablets.holdings(serial))?.holdings ?? NEVER_READ;
  }

  /** It leaves out the networks that the tablet cannot hold, because fetching it would not help. */
  async lacking(tablet: TabletSummary | undefined, catalogue: Catalogue): Promise<Lacking> {
    if (!tablet)
      return { lacks: catalogue.sorted.map(({ ssid }) => ssidLabel(ssid)), lacksKnown: false };
    const { networks, digest } = catalogue.wantedFor(tablet.groups);
    if (tablet.lifecycle !== 'active' || shownState(tablet, digest) === 'in-sync')
      return LACKS_NOTHING;
    const answers = this.answers.get(catalogue) ?? new LRUCache({ max: MOST_REMEMBERED });
    this.answers.set(catalogue, answers);
    // A tablet that was never written has nothing in `managed` either.
    const keyOf = (hash: string | null): string =>
      [hash ?? (tablet.enrolledAt && tablet.serial), digest, tablet.api, tablet.withoutRoot].join();
    const known = answers.get(keyOf(tablet.holdingsHash));
    if (known) return known;

    const { holdings = NEVER_READ, hash = null } =
      (await this.tablets.holdings(tablet.serial)) ?? {};
    const wanted = networks
      .filter((network) => canHold(tablet, network))
      .map((network): [Ssid, string] => [network.ssid, catalogue.passwordHash(network)]);
    const answer = { lacks: lacks(holdings, wanted).map(ssidLabel), lacksKnown: holdings.isKnown };
    answers.set(keyOf(hash), answer);
    return answer;
  }
}

function canHold(tablet: TabletSummary, network: NetworkProfile): boolean {
  if (isUnprobed(tablet)) return true;
  const { api, withoutRoot } = tablet;
  return !whyUnsupported(network, api) && !(withoutRoot && whyShellCannotAdd(network, api, null));
}
