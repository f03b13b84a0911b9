import { Injectable } from '@nestjs/common';
import { WifleetError } from '../common/errors.js';
import { nameSome, plural } from '../common/text.js';
import { expiryWarning } from '../wifi/certificate.js';
import type { Network, NetworkPatch } from '../wifi/network.js';
import {
  applyPatch,
  changedFields,
  type FieldProblem,
  groupName,
  normaliseGroups,
} from '../wifi/rules.js';
import { type Ssid, ssidLabel } from '../wifi/ssid.js';
import { ActivityService } from './activity.service.js';
import { CatalogueService } from './catalogue.service.js';
import { type NetworkView, toNetworkView } from './network.view.js';

export const NETWORK_ORDERS = ['ssid', 'security', 'priority', 'hidden', 'groups', 'note'] as const;
export const REGROUP_MODES = ['add', 'remove', 'replace'] as const;

export interface NetworkQuery {
  search?: string;
  group?: string;
  /** Only those whose CA has expired, or soon will. */
  expiring?: boolean;
  sort?: (typeof NETWORK_ORDERS)[number];
  order?: 'asc' | 'desc';
}

export interface Regrouping {
  mode: (typeof REGROUP_MODES)[number];
  groups: string[];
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

  async find({ search, group, expiring, sort = 'ssid', order }: NetworkQuery): Promise<Network[]> {
    const needle = search?.toLowerCase();
    const member = group && groupName(group);
    const now = new Date();
    const matches = ({ ssid, note, groups, options }: Network): boolean =>
      (!expiring || expiryWarning({ options }, now) !== undefined) &&
      (!member || groups.includes(member)) &&
      (!needle ||
        [ssidLabel(ssid), note, ...groups].some((text) => text.toLowerCase().includes(needle)));
    const catalogue = await this.catalogue.current();
    const found = (await catalogue.sortedInSlices()).filter(matches);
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
      if (problems.length > 0) throw invalidFields(problems);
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

  /** Changes the groups of all of them, or of none. Gives the names of those that changed. */
  async regroup(ssids: readonly Ssid[], regrouping: Regrouping, actor: string): Promise<string[]> {
    const { mode } = regrouping;
    const groups = normaliseGroups(regrouping.groups);
    if (groups.length === 0 && mode !== 'replace') {
      throw invalidFields([{ field: 'groups', message: `Name a group to ${mode}.` }]);
    }
    return this.catalogue.change(({ bySsid }) => {
      const put = allOf(bySsid, ssids).flatMap((stored) => {
        const kept = stored.groups.filter((name) => mode !== 'replace' && !groups.includes(name));
        const patch = { groups: mode === 'remove' ? kept : [...kept, ...groups] };
        const { network, problems } = applyPatch(stored.ssid, stored, patch);
        if (problems.length > 0) throw invalidFields(problems);
        return changedFields(stored, network).length > 0 ? [network] : [];
      });
      const names = put.map(({ ssid }) => ssidLabel(ssid));
      if (put.length === 0) return { put, remove: [], result: names };
      const summary = regroupSummary({ mode, groups }, names);
      return {
        put,
        remove: [],
        record: (tx) => this.activity.record({ actor, action: 'edit', summary }, tx),
        result: names,
      };
    });
  }

  /** Removes all of them, or none. */
  remove(ssids: readonly Ssid[], actor: string): Promise<string[]> {
    return this.catalogue.change(({ bySsid }) => {
      const remove = allOf(bySsid, ssids).map(({ ssid }) => ssid);
      const names = remove.map(ssidLabel);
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

function allOf(bySsid: ReadonlyMap<Ssid, Network>, ssids: readonly Ssid[]): Network[] {
  const distinct = [...new Set(ssids)];
  const unknown = distinct.filter((ssid) => !bySsid.has(ssid));
  if (unknown.length > 0) throw notFound(unknown);
  return distinct.flatMap((ssid) => bySsid.get(ssid) ?? []);
}

function regroupSummary({ mode, groups }: Regrouping, names: string[]): string {
  const count = plural(names.length, 'network');
  const which = nameSome(groups, 10) || 'none';
  const change = {
    add: `Put ${count} in ${which}`,
    remove: `Took ${count} out of ${which}`,
    replace: `Set the groups of ${count} to ${which}`,
  }[mode];
  return `${change}: ${nameSome(names, 10)}`;
}

function compare(left: Network[keyof Network], right: Network[keyof Network]): number {
  if (typeof left === 'number' && typeof right === 'number') return left - right;
  const [a, b] = [JSON.stringify(left).toLowerCase(), JSON.stringify(right).toLowerCase()];
  return Number(a > b) - Number(a < b);
}

function invalidFields(problems: FieldProblem[]): WifleetError {
  const message = problems.map(({ field, message }) => `${field}: ${message}`).join('\n');
  return new WifleetError('INVALID_INPUT', message, { errors: problems });
}

function notFound(ssids: readonly Ssid[]): WifleetError {
  return new WifleetError(
    'NOT_FOUND',
    `The catalogue has no ${nameSome(ssids.map(ssidLabel))}. Case and spaces count: check the list of networks.`,
  );
}
