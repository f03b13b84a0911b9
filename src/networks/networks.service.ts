import { Injectable } from '@nestjs/common';
import { type Warning, WifleetError } from '../common/errors.js';
import { nameSome, plural } from '../common/text.js';
import type { ActivityEntry } from '../database/activity.js';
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
import { CatalogueService } from './catalogue.service.js';
import { differingFields } from './fields.js';
import { changesTo } from './network-change.js';
import { type NetworkView, toNetworkView } from './network.view.js';
import { searchKey } from './search.js';
import { firstGroupWarnings, hasDerivedKey, typedNetworkWarnings } from './warnings.js';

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
  dryRun?: boolean | undefined;
}

export interface Regrouped {
  /** The names of those whose groups changed. */
  changed: string[];
  warnings?: Warning[];
}

export interface SetOptions {
  /** Refuses to change a network that exists, or to add one that does not. */
  only?: 'add' | 'edit';
  renameTo?: Ssid | undefined;
  dryRun?: boolean;
  loggedAs?: Omit<ActivityEntry, 'actor'>;
}

export interface SetResult {
  outcome: 'added' | 'changed' | 'unchanged';
  network: NetworkView;
  warnings?: Warning[];
}

const KEY_NEEDS_ITS_NAME: FieldProblem = {
  field: 'password',
  message:
    'The password is a key that was derived from the old name, and works under no other. Give the passphrase with the new name.',
};

@Injectable()
export class NetworksService {
  constructor(private readonly catalogue: CatalogueService) {}

  async find({ search, group, expiring, sort = 'ssid', order }: NetworkQuery): Promise<Network[]> {
    const needle = search && searchKey(search);
    const member = group && groupName(group);
    const now = new Date();
    const matches = ({ ssid, note, groups, options }: Network): boolean =>
      (!expiring || expiryWarning({ options }, now) !== undefined) &&
      (!member || groups.includes(member)) &&
      (!needle ||
        [ssidLabel(ssid), note, ...groups].some((text) => searchKey(text).includes(needle)));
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

  set(
    ssid: Ssid,
    patch: NetworkPatch,
    actor: string,
    options: SetOptions = {},
  ): Promise<SetResult> {
    return this.catalogue.change<SetResult>(({ bySsid }) => {
      const { only, renameTo = ssid, dryRun } = options;
      const stored = bySsid.get(ssid);
      const isRenamed = renameTo !== ssid;
      if (!stored && (only === 'edit' || isRenamed)) throw notFound([ssid]);
      if ((only === 'add' || isRenamed) && bySsid.has(renameTo)) {
        const message = `"${ssidLabel(renameTo)}" is already in the catalogue. Edit it instead.`;
        throw new WifleetError('CONFLICT', message);
      }
      const { network, problems } = applyPatch(renameTo, stored, patch);
      if (isRenamed && hasDerivedKey(network) && network.password === stored?.password)
        problems.push(KEY_NEEDS_ITS_NAME);
      if (problems.length > 0) throw invalidFields(problems);
      const view = toNetworkView(network);
      if (stored && changedFields(stored, network).length === 0)
        return { result: { outcome: 'unchanged', network: view } };
      const warnings = typedNetworkWarnings(stored, network, bySsid);
      const entry = { actor, ...(options.loggedAs ?? describeSet(stored, network)) };
      return {
        result: {
          outcome: stored ? 'changed' : 'added',
          network: view,
          ...(warnings.length > 0 && { warnings }),
        },
        write: dryRun ? undefined : { put: [network], remove: isRenamed ? [ssid] : [], entry },
      };
    });
  }

  /** Takes the password with which a tablet has joined. It counts as an edit, which a sheet leaves alone. */
  adoptPassword(ssid: Ssid, password: string, tablet: string, actor: string): Promise<SetResult> {
    const summary = `Adopted the password of "${ssidLabel(ssid)}" from ${tablet}`;
    const loggedAs = { action: 'adopt', summary } as const;
    return this.set(ssid, { password }, actor, { only: 'edit', loggedAs });
  }

  /** Changes the groups of all of them, or of none. */
  async regroup(ssids: readonly Ssid[], regrouping: Regrouping, actor: string): Promise<Regrouped> {
    const { mode, dryRun } = regrouping;
    const groups = normaliseGroups(regrouping.groups);
    if (groups.length === 0 && mode !== 'replace') {
      throw invalidFields([{ field: 'groups', message: `Name a group to ${mode}.` }]);
    }
    return this.catalogue.change<Regrouped>(({ bySsid }) => {
      const put = allOf(bySsid, ssids).flatMap((stored) => {
        const kept = stored.groups.filter((name) => mode !== 'replace' && !groups.includes(name));
        const patch = { groups: mode === 'remove' ? kept : [...kept, ...groups] };
        const { network, problems } = applyPatch(stored.ssid, stored, patch);
        if (problems.length > 0) throw invalidFields(problems);
        return changedFields(stored, network).length > 0 ? [network] : [];
      });
      const changed = put.map(({ ssid }) => ssidLabel(ssid));
      const warnings = firstGroupWarnings(changesTo(bySsid, { put, remove: [] }));
      const result = { changed, ...(warnings.length > 0 && { warnings }) };
      if (dryRun || put.length === 0) return { result };
      const summary = regroupSummary({ mode, groups }, changed);
      return { result, write: { put, remove: [], entry: { actor, action: 'edit', summary } } };
    });
  }

  /** Removes all of them, or none. */
  remove(ssids: readonly Ssid[], actor: string): Promise<string[]> {
    return this.catalogue.change(({ bySsid }) => {
      const remove = allOf(bySsid, ssids).map(({ ssid }) => ssid);
      const names = remove.map(ssidLabel);
      const summary = `Removed ${nameSome(names, 10)}`;
      return {
        result: names,
        write: { put: [], remove, entry: { actor, action: 'remove', summary } },
      };
    });
  }
}

function describeSet(stored: Network | undefined, network: Network): Omit<ActivityEntry, 'actor'> {
  const name = `"${ssidLabel(network.ssid)}"`;
  if (!stored) return { action: 'add', summary: `Added ${name}` };
  const fields = differingFields(stored, network).join(', ');
  if (stored.ssid === network.ssid)
    return { action: 'edit', summary: `Changed ${fields} of ${name}` };
  const summary = `Renamed "${ssidLabel(stored.ssid)}" to ${name}${fields && `, and changed ${fields}`}`;
  return { action: 'rename', summary };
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
    `The catalogue has no ${nameSome(ssids.map(ssidLabel))}. Check the list of networks: case and spaces count, and a network may have been removed or renamed.`,
  );
}
