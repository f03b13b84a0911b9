import { Controller, Req, Sse } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Request } from 'express';
import { exhaustMap, filter, interval, map, merge, type Observable, takeUntil, timer } from 'rxjs';
import { EventsService, type ServerEvent } from '../events.service.js';
import { AccessGuard } from '../guards/access.guard.js';
import { serverEvent } from '../responses/events.js';
import { ReturnsEvents } from '../returns.js';

const PING_MS = 15_000;
const RECHECK_MS = 5000;

@ApiTags('events')
@Controller('api/events')
export class EventsController {
  constructor(
    private readonly source: EventsService,
    private readonly guard: AccessGuard,
  ) {}

  @Sse()
  @ApiOperation({ summary: 'Server-sent events: run, progress, changed and ping' })
  @ReturnsEvents(serverEvent)
  stream(@Req() request: Request): Observable<{ data: ServerEvent }> {
    const pings = timer(0, PING_MS).pipe(map((): ServerEvent => ({ type: 'ping' })));
    const revoked = interval(RECHECK_MS).pipe(
      exhaustMap(() => this.guard.identify(request).catch(() => undefined)),
      filter((principal) => !principal),
    );
    return merge(pings, this.source.events).pipe(
      map((data) => ({ data })),
      takeUntil(revoked),
    );
  }
}
