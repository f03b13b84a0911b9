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

/** What has been worked out for one revision of the catalogue. */
interface Memory {
  /** Promises, so that requests which arrive together share the work. */
  answers: LRUCache<string, Promise<Lacking>>;
  wantedLists: LRUCache<string, [Ssid, string][]>;
}

const LACKS_NOTHING: Lacking = { lacks: [], lacksKnown: true };
const NEVER_READ = holdingsFromManaged({});
const MOST_REMEMBERED = 300;

/** Answers questions about what tablets hold. Most hold the same, so each answer is worked out once. */
@Injectable()
export class HoldingsService {
  private readonly memories = new WeakMap<Catalogue, Memory>();

  constructor(private readonly tablets: TabletsRepository) {}

  async of({ serial }: TabletSummary): Promise<Holdings> {
    return (await this.tablets.holdings(serial))?.holdings ?? NEVER_READ;
  }

  /** It leaves out the networks that the tablet cannot hold, because fetching it would not help. */
  async lacking(tablet: TabletSummary | undefined, catalogue: Catalogue): Promise<Lacking> {
    if (!tablet)
      return { lacks: catalogue.sorted.map(({ ssid }) => ssidLabel(ssid)), lacksKnown: false };
    const { digest } = catalogue.wantedFor(tablet.groups);
    if (tablet.lifecycle !== 'active' || shownState(tablet, digest) === 'in-sync')
      return LACKS_NOTHING;
    // A tablet that was never written has nothing in `managed` either.
    const hash =
      tablet.holdingsHash ??
      (tablet.enrolledAt && (await this.tablets.fillInHoldingsHash(tablet.serial)));
    const { answers, wantedLists } = this.memoryFor(catalogue);
    const wantedKey = [digest, tablet.api, tablet.withoutRoot].join();
    const wanted = wantedLists.get(wantedKey) ?? wantedHashes(tablet, catalogue);
    wantedLists.set(wantedKey, wanted);

    const key = [hash, wantedKey].join();
    const workOut = async (): Promise<Lacking> => {
      const stored = await this.tablets.holdings(tablet.serial).catch((error: unknown) => {
        answers.delete(key);
        throw error;
      });
      // It has changed since it was listed, so this says nothing of the tablets that it was like.
      if (stored?.hash !== hash) answers.delete(key);
      const holdings = stored?.holdings ?? NEVER_READ;
      return { lacks: lacks(holdings, wanted).map(ssidLabel), lacksKnown: holdings.isKnown };
    };
    const answer = answers.get(key) ?? workOut();
    answers.set(key, answer);
    return answer;
  }

  private memoryFor(catalogue: Catalogue): Memory {
    const memory: Memory = this.memories.get(catalogue) ?? {
      answers: new LRUCache({ max: MOST_REMEMBERED }),
      wantedLists: new LRUCache({ max: MOST_REMEMBERED }),
    };
    this.memories.set(catalogue, memory);
    return memory;
  }
}

function wantedHashes(tablet: TabletSummary, catalogue: Catalogue): [Ssid, string][] {
  return catalogue
    .wantedFor(tablet.groups)
    .networks.filter((network) => canHold(tablet, network))
    .map((network) => [network.ssid, catalogue.passwordHash(network)]);
}

function canHold(tablet: TabletSummary, network: NetworkProfile): boolean {
  if (isUnprobed(tablet)) return true;
  const { api, withoutRoot } = tablet;
  return !whyUnsupported(network, api) && !(withoutRoot && whyShellCannotAdd(network, api, null));
}
