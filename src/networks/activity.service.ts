import { Injectable } from '@nestjs/common';
import { WifleetError } from '../common/errors.js';
import type { Page, PageRequest } from '../common/page.js';
import { sortedNaturally } from '../common/text.js';
import type { ActivityAction, ActivityEntry } from '../database/activity.js';
import type { Transaction } from '../database/database.js';
import { type Ssid, ssidLabel } from '../wifi/ssid.js';
import { CatalogueService } from './catalogue.service.js';
import type { Field } from './fields.js';
import { type Activity, ActivityRepository } from './history/activity.repository.js';
import type { HistoryFilter } from './history/filter.js';
import { WritesRepository } from './history/writes.repository.js';
import type { ChangeKind } from './network-change.js';

export interface ActivityView {
  id: string;
  at: string;
  actor: string;
  action: ActivityAction;
  summary: string;
  /** The import that an undo would revert. */
  undoable: boolean;
  /** How many networks it changed. `null` if an older release made it, or the history limit has passed. */
  networkCount: number | null;
}

export interface ChangedNetwork {
  ssid: string;
  ssidHex: string;
  kind: ChangeKind;
  fields: Field[];
}

export interface NetworkHistory {
  ssid: string;
  changes: {
    at: string;
    actor: string;
    action: ActivityAction;
    kind: ChangeKind;
    fields: Field[];
    /** The entry that it is part of, such as an import, and that entry's summary. */
    activity: string;
    summary: string;
  }[];
  writes: { at: string; run: string; actor: string; serial: string; kind: 'written' | 'removed' }[];
  /** False when its beginning is not known: an older release added it, or the history limit has passed. */
  complete: boolean;
}

export interface RunWrite {
  serial: string;
  written: string[];
  removed: string[];
}

const CHANGES_NETWORKS: ActivityAction[] = [
  'import',
  'undo',
  'add',
  'edit',
  'rename',
  'adopt',
  'remove',
];

/** Who changed the catalogue, saw its secrets or administered the installation, and when. */
@Injectable()
export class ActivityService {
  constructor(
    private readonly activity: ActivityRepository,
    private readonly writes: WritesRepository,
    private readonly catalogue: CatalogueService,
  ) {}

  record(entry: ActivityEntry, tx?: Transaction): Promise<void> {
    return this.activity.record(entry, tx);
  }

  /** Newest first. With `undoable`, only the import that an undo would revert. */
  async list({
    undoable,
    ...query
  }: HistoryFilter & PageRequest & { undoable?: boolean | undefined }): Promise<
    Page<ActivityView>
  > {
    const [undoableId = ''] = await this.activity.undoableIds();
    const page = await this.activity.list({ ...query, id: undoable ? undoableId : undefined });
    return { ...page, items: page.items.map((entry) => toView(entry, undoableId)) };
  }

  async find(id: string): Promise<ActivityView | undefined> {
    const [undoableId] = await this.activity.undoableIds();
    const [entry] = (await this.activity.list({ id, offset: 0, limit: 1 })).items;
    return entry && toView(entry, undoableId);
  }

  /** Everybody whom the history names. */
  async actors(): Promise<string[]> {
    return sortedNaturally(await this.activity.actors(), (actor) => actor);
  }

  async networksIn(activityId: string): Promise<ChangedNetwork[]> {
    const changes = await this.activity.changesIn(activityId);
    return sortedNaturally(
      changes.map(({ ssid, ...change }) => ({ ssid: ssidLabel(ssid), ssidHex: ssid, ...change })),
      ({ ssid }) => ssid,
    );
  }

  async writesOfRun(runId: string): Promise<RunWrite[]> {
    const names = (ssids: readonly Ssid[]): string[] =>
      sortedNaturally(ssids.map(ssidLabel), (name) => name);
    return (await this.writes.ofRun(runId)).map(({ serial, written, removed }) => ({
      serial,
      written: names(written),
      removed: names(removed),
    }));
  }

  /** Newest first. A network that has been removed still has its history. */
  async ofNetwork(ssid: Ssid, filter: HistoryFilter = {}): Promise<NetworkHistory> {
    const changes = await this.activity.changesOf(ssid);
    const writes = await this.writes.ofNetwork(ssid, filter);
    const isUnheardOf = changes.length + writes.length === 0;
    if (isUnheardOf && !(await this.catalogue.current()).bySsid.has(ssid)) {
      const message = `Neither the catalogue nor its history has "${ssidLabel(ssid)}". Case and spaces count: check the list of networks.`;
      throw new WifleetError('NOT_FOUND', message);
    }
    return {
      ssid: ssidLabel(ssid),
      changes: changes
        .filter(({ activity }) => matches(activity, filter))
        .map(({ activity: { id, at, actor, action, summary }, kind, fields }) => ({
          at: at.toISOString(),
          actor,
          action,
          kind,
          fields,
          activity: id,
          summary,
        })),
      writes: writes.map(({ at, runId, ...write }) => ({
        at: at.toISOString(),
        run: runId,
        ...write,
      })),
      complete: changes.at(-1)?.kind === 'added',
    };
  }
}

function toView(entry: Activity, undoableId: string | undefined): ActivityView {
  return {
    ...entry,
    at: entry.at.toISOString(),
    undoable: entry.id === undoableId,
    networkCount: CHANGES_NETWORKS.includes(entry.action) ? entry.networkCount : 0,
  };
}

function matches({ actor, at }: Activity, filter: HistoryFilter): boolean {
  const { since = at, until } = filter;
  return actor === (filter.actor ?? actor) && at >= since && (!until || at < until);
}
