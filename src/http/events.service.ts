import { Injectable } from '@nestjs/common';
import {
  auditTime,
  catchError,
  defer,
  distinctUntilChanged,
  EMPTY,
  exhaustMap,
  filter,
  map,
  merge,
  type Observable,
  share,
  timer,
} from 'rxjs';
import { StationsService } from '../adb/stations.service.js';
import { ActivityService } from '../networks/activity.service.js';
import { PresenceService } from '../tablets/identity/presence.service.js';
import { TabletsRepository } from '../tablets/tablets.repository.js';
import { CatalogueService } from '../networks/catalogue.service.js';
import { isOver, type RunEvent } from '../runs/run.types.js';
import { RunsRepository } from '../runs/runs.repository.js';
import { RunsService } from '../runs/runs.service.js';
import type { Subject } from './responses/events.js';

export type ServerEvent = RunEvent | { type: 'changed'; what: Subject } | { type: 'ping' };

const DATABASE_POLL_MS = 1000;
const GATHER_MS = 200;
const NEWEST = { offset: 0, limit: 1 };

/** Everything that a console wants to hear about, from this process and from others. */
@Injectable()
export class EventsService {
  readonly events: Observable<ServerEvent>;

  constructor(
    stations: StationsService,
    presence: PresenceService,
    tablets: TabletsRepository,
    catalogue: CatalogueService,
    runs: RunsService,
    history: RunsRepository,
    activity: ActivityService,
  ) {
    const networks = changesOf(() => catalogue.revision());
    const results = runs.events.pipe(
      filter((event) => event.type === 'progress' && isOver(event.device)),
    );
    const devices = [
      stations.track(),
      presence.changes,
      results,
      networks,
      changesOf(() => tablets.changeMark()),
    ];
    this.events = merge(
      runs.events,
      announce('networks', networks),
      announce('devices', merge(...devices)),
      announce(
        'runs',
        changesOf(() => history.changeMark()),
      ),
      announce(
        'activity',
        changesOf(async () => (await activity.list(NEWEST)).total),
      ),
    ).pipe(share());
  }
}

/** Asks the database only while somebody listens. */
function changesOf(read: () => Promise<string | number>): Observable<unknown> {
  return timer(0, DATABASE_POLL_MS).pipe(
    exhaustMap(() => defer(read).pipe(catchError(() => EMPTY))),
    distinctUntilChanged(),
    share(),
  );
}

function announce(what: Subject, changes: Observable<unknown>): Observable<ServerEvent> {
  return changes.pipe(
    auditTime(GATHER_MS),
    map(() => ({ type: 'changed', what })),
  );
}
