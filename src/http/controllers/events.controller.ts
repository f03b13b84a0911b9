import { Controller, type MessageEvent, Req, Sse } from '@nestjs/common';
import { ApiOperation, ApiProduces, ApiTags } from '@nestjs/swagger';
import type { Request } from 'express';
import { exhaustMap, filter, interval, map, merge, type Observable, takeUntil, timer } from 'rxjs';
import type { ServerEvent } from '../api.types.js';
import { EventsService } from '../events.service.js';
import { AccessGuard } from '../guards/access.guard.js';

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
  @ApiProduces('text/event-stream')
  @ApiOperation({ summary: 'Server-sent events: run, progress, changed and ping' })
  stream(@Req() request: Request): Observable<MessageEvent> {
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
