import { Injectable } from '@nestjs/common';
import { createPacer } from '../common/pacing.js';
import { sortedNaturally } from '../common/text.js';
import type { Catalogue } from '../networks/catalogue.js';
import { CatalogueService } from '../networks/catalogue.service.js';
import { type NetworkView, toNetworkView } from '../networks/network.view.js';
import { type NetworkQuery, NetworksService } from '../networks/networks.service.js';
import type { Network } from '../wifi/network.js';
import type { Ssid } from '../wifi/ssid.js';
import { ANY_PASSWORD, type HashLists, mayHold } from './state/holdings.js';
import { HoldingsService } from './state/holdings.service.js';
import { TabletsRepository } from './tablets.repository.js';

interface LostTablet {
  serial: string;
  name: string | null;
}

export interface ExposedNetwork extends NetworkView {
  /** The lost tablets that may hold its password. */
  exposedBy: LostTablet[];
}

const CSV_HEADER = ['ssid', 'security', 'groups', 'note', 'lost_tablets'];

/** A password is exposed for as long as it is in the catalogue and a lost tablet may hold it. */
@Injectable()
export class ExposureService {
  constructor(
    private readonly tablets: TabletsRepository,
    private readonly holdings: HoldingsService,
    private readonly catalogue: CatalogueService,
    private readonly networks: NetworksService,
  ) {}

  /** Each lost tablet, with the networks that it exposes. */
  async byTablet(): Promise<{ tablet: LostTablet; networks: Network[] }[]> {
    const lost = await this.tablets.list({ lifecycle: 'lost' });
    const catalogue = await this.catalogue.current();
    const pace = createPacer();
    const exposures = [];
    for (const tablet of sortedNaturally(lost, ({ name, serial }) => name ?? serial)) {
      const held = mayHold(await this.holdings.of(tablet));
      const renamed = await passwordsUnderOldNames(held, catalogue, pace);
      const isExposed = (network: Network): boolean =>
        network.password !== '' &&
        (renamed.has(network.password) ||
          (held[network.ssid] ?? []).some(
            (hash) => hash === ANY_PASSWORD || hash === catalogue.passwordHash(network),
          ));
      const { serial, name } = tablet;
      exposures.push({ tablet: { serial, name }, networks: catalogue.sorted.filter(isExposed) });
      await pace();
    }
    return exposures;
  }

  async list(query: NetworkQuery = {}): Promise<ExposedNetwork[]> {
    const holders = new Map<Ssid, LostTablet[]>();
    for (const { tablet, networks } of await this.byTablet()) {
      for (const { ssid } of networks) holders.set(ssid, [...(holders.get(ssid) ?? []), tablet]);
    }
    return (await this.networks.find(query)).flatMap((network) => {
      const exposedBy = holders.get(network.ssid);
      return exposedBy ? [{ ...toNetworkView(network), exposedBy }] : [];
    });
  }

  /** It holds no password. */
  async toCsv(list: readonly ExposedNetwork[]): Promise<Buffer> {
    const { reportToCsv } = await import('../spreadsheet/report-csv.js');
    const rows = list.map(({ ssid, security, groups, note, exposedBy }) => [
      ssid,
      security,
      groups.join(', '),
      note,
      exposedBy.map(({ name, serial }) => name ?? serial).join(', '),
    ]);
    return reportToCsv(CSV_HEADER, rows);
  }
}

/** A tablet keeps a password under the name that its network had, whatever the list calls it now. */
async function passwordsUnderOldNames(
  held: HashLists,
  catalogue: Catalogue,
  pace: () => Promise<void>,
): Promise<Set<string>> {
  const passwords = new Set<string>();
  for (const [ssid, hashes] of Object.entries(held) as [Ssid, string[]][]) {
    if (catalogue.bySsid.has(ssid)) continue;
    for (const hash of hashes) {
      const password = catalogue.passwordWithHash(ssid, hash);
      if (password !== undefined) passwords.add(password);
      await pace();
    }
  }
  return passwords;
}
