import { Body, Controller, Get, Put } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import type { Principal } from '../../access/principal.js';
import { Database } from '../../database/database.js';
import {
  type HistoryLimit,
  historyLimit,
  limitHistory,
  type Trimmed,
} from '../../runs/history-limit.js';
import { Caller } from '../guards/access.guard.js';
import { historyLimitView, trimmedHistory } from '../responses/runs.js';
import { Returns } from '../returns.js';

const days = z.number().int().min(1).max(9999).nullable().optional().describe('null: for ever');
const limitBody = z.strictObject({ days, detailDays: days });

@ApiTags('runs')
@Controller('api/history-limit')
export class HistoryLimitController {
  constructor(private readonly database: Database) {}

  @Get()
  @ApiOperation({ summary: 'How long runs are kept, and how long their steps and findings' })
  @Returns(historyLimitView)
  get(): Promise<HistoryLimit> {
    return historyLimit(this.database);
  }

  @Put()
  @ApiOperation({ summary: 'Set those limits, and delete what is older' })
  @Returns(trimmedHistory)
  set(
    @Body({ schema: limitBody }) change: z.infer<typeof limitBody>,
    @Caller() caller: Principal,
  ): Promise<HistoryLimit & Trimmed> {
    return limitHistory(this.database, change, caller.name);
  }
}
