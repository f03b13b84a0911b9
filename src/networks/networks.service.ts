import { Injectable } from '@nestjs/common';
import { WifleetError } from '../common/errors.js';
import { nameSome } from '../common/text.js';
import type { Network, NetworkPatch } from '../wifi/network.js';
import { applyPatch, changedFields } from '../wifi/rules.js';
import { type Ssid, ssidLabel } from '../wifi/ssid.js';
import { ActivityService } from './activity.service.js';
import { CatalogueService } from './catalogue.service.js';
import { type NetworkView, toNetworkView } from './network.view.js';

export const NETWORK_ORDERS = ['ssid', 'security', 'priority', 'hidden', 'groups', 'note'] as const;

export interface NetworkQuery {
  search?: string;
  group?: string;
  sort?: (typeof NETWORK_ORDERS)[number];
  order?: 'asc' | 'desc';
}

export interface SetResult {
  outcome: 'added' | 'changed' | 'unchanged';
  network: NetworkView;
}

@Injectable()
export class NetworksService {
  constructor(
    private readonly catalogue: CatalogueService,
    private readonly activity: ActivityService,
  ) {}

  async find({ search, group, sort = 'ssid', order }: NetworkQuery): Promise<Network[]> {
    const needle = search?.toLowerCase();
    const member = group?.trim().toLowerCase();
    const matches = ({ ssid, note, groups }: Network): boolean =>
      (!member || groups.includes(member)) &&
      (!needle ||
        [ssidLabel(ssid), note, ...groups].some((text) => text.toLowerCase().includes(needle)));
    const found = (await this.catalogue.current()).sorted.filter(matches);
    if (sort !== 'ssid') found.sort((a, b) => compare(a[sort], b[sort]));
    return order === 'desc' ? found.reverse() : found;
  }

  async get(ssid: Ssid): Promise<Network> {
    const network = (await this.catalogue.current()).bySsid.get(ssid);
    if (!network) throw notFound([ssid]);
    return network;
  }

  /** `only` refuses to change a network that exists, or to add one that does not. */
  set(ssid: Ssid, patch: NetworkPatch, actor: string, only?: 'add' | 'edit'): Promise<SetResult> {
    return this.catalogue.change<SetResult>(({ bySsid }) => {
      const stored = bySsid.get(ssid);
      const name = `"${ssidLabel(ssid)}"`;
      if (only === 'edit' && !stored) throw notFound([ssid]);
      if (only === 'add' && stored) {
        throw new WifleetError('CONFLICT', `${name} is already in the catalogue. Edit it instead.`);
      }
      const { network, problems } = applyPatch(ssid, stored, patch);
      if (problems.length > 0) {
        const message = problems.map(({ field, message }) => `${field}: ${message}`).join('\n');
        throw new WifleetError('INVALID_INPUT', message, { errors: problems });
      }
      const fields = stored && changedFields(stored, network);
      const view = toNetworkView(network);
      if (fields?.length === 0) {
        return { put: [], remove: [], result: { outcome: 'unchanged', network: view } };
      }
      const summary = fields ? `Changed ${fields.join(', ')} of ${name}` : `Added ${name}`;
      return {
        put: [network],
        remove: [],
        record: (tx) =>
          this.activity.record({ actor, action: stored ? 'edit' : 'add', summary }, tx),
        result: { outcome: stored ? 'changed' : 'added', network: view },
      };
    });
  }

  /** Removes all of them, or none. */
  remove(ssids: readonly Ssid[], actor: string): Promise<string[]> {
    const remove = [...new Set(ssids)];
    const names = remove.map(ssidLabel);
    return this.catalogue.change(({ bySsid }) => {
      const unknown = remove.filter((ssid) => !bySsid.has(ssid));
      if (unknown.length > 0) throw notFound(unknown);
      const summary = `Removed ${nameSome(names, 10)}`;
      return {
        put: [],
        remove,
        record: (tx) => this.activity.record({ actor, action: 'remove', summary }, tx),
        result: names,
      };
    });
  }
}

function compare(left: Network[keyof Network], right: Network[keyof Network]): number {
  if (typeof left === 'number' && typeof right === 'number') return left - right;
  const [a, b] = [JSON.stringify(left).toLowerCase(), JSON.stringify(right).toLowerCase()];
  return Number(a > b) - Number(a < b);
}

function notFound(ssids: readonly Ssid[]): WifleetError {
  return new WifleetError(
    'NOT_FOUND',
    `The catalogue has no ${nameSome(ssids.map(ssidLabel))}. Case and spaces count: check the list of networks.`,
  );
}
