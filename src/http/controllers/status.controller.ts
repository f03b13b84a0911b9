import { Controller, Get, Query, Req } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Request } from 'express';
import { z } from 'zod';
import { MAX_UNSEEN_DAYS, type Problem } from '../../status/problem.js';
import { StatusService } from '../../status/status.service.js';
import { status } from '../responses/status.js';
import { Returns } from '../returns.js';
import type { ServerOptions } from '../server-options.js';
import { SERVER_OPTIONS } from '../service-address.js';

const statusQuery = z.strictObject({
  unseenDays: z.coerce
    .number()
    .int()
    .min(0)
    .max(MAX_UNSEEN_DAYS)
    .optional()
    .describe(
      "Report a tablet that has not been seen for this many days, in place of the service's setting",
    ),
});

@ApiTags('status')
@Controller('api/status')
export class StatusController {
  constructor(private readonly status: StatusService) {}

  @Get()
  @ApiOperation({ summary: 'List what needs the admin' })
  @Returns(status)
  async get(
    @Query({ schema: statusQuery }) { unseenDays }: z.infer<typeof statusQuery>,
    @Req() request: Request,
  ): Promise<{ problems: Problem[] }> {
    const options = request.app.locals[SERVER_OPTIONS] as ServerOptions;
    return { problems: await this.status.problems(unseenDays ?? options.unseenDays) };
  }
}
