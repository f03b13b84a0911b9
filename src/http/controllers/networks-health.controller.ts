import { Controller, Get, Query, type StreamableFile } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { type Page, pageOf } from '../../common/page.js';
import { HealthService, type NetworkHealth } from '../../network-health/health.service.js';
import { csvDownload } from '../download.js';
import { paged } from '../responses/common.js';
import { networkHealth } from '../responses/network-health.js';
import { Returns, ReturnsFile } from '../returns.js';
import { healthFilter, healthQuery } from './networks.schemas.js';

const listQuery = healthQuery.extend({
  suspect: z.literal('true').optional().describe('Only the networks that have a suspect tablet'),
});

/** Registered before NetworksController, whose `:ssidHex` would take these paths. */
@ApiTags('networks')
@Controller('api/networks')
export class NetworksHealthController {
  constructor(private readonly health: HealthService) {}

  @Get('health')
  @ApiOperation({
    summary: 'Whether tablets joined each network or were refused, and which say so',
  })
  @Returns(paged(networkHealth))
  async list(
    @Query({ schema: listQuery }) query: z.infer<typeof listQuery>,
  ): Promise<Page<NetworkHealth>> {
    const found = await this.find(query);
    const suspected = found.filter(({ tablets }) => tablets.some(({ suspect }) => suspect));
    return pageOf(query.suspect ? suspected : found, query);
  }

  @Get('health.csv')
  @ApiOperation({ summary: 'The health of networks as CSV, without secrets' })
  @ReturnsFile('text/csv')
  async report(
    @Query({ schema: healthFilter }) filter: z.infer<typeof healthFilter>,
  ): Promise<StreamableFile> {
    return csvDownload(await this.health.toCsv(await this.find(filter)), 'health');
  }

  private async find({ group, state }: z.infer<typeof healthFilter>): Promise<NetworkHealth[]> {
    const list = await this.health.list({ group });
    return list.filter((network) => !state || network.state === state);
  }
}
