import { Controller, Get, Param, Query, type StreamableFile } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { WifleetError } from '../../common/errors.js';
import { type Page, pageOf, type PageRequest } from '../../common/page.js';
import {
  ActivityService,
  type ActivityView,
  type ChangedNetwork,
  type NetworkHistory,
  type RunWrite,
} from '../../networks/activity.service.js';
import { historyCsv } from '../../runs/history-csv.js';
import { RunsService } from '../../runs/runs.service.js';
import type { Ssid } from '../../wifi/ssid.js';
import { csvDownload } from '../download.js';
import { paged } from '../responses/common.js';
import { activityView, changedNetwork, networkHistory, runWrite } from '../responses/history.js';
import { Returns, ReturnsFile } from '../returns.js';
import { flag, pageFields, pageQuery, shortText } from '../validation.js';
import { historyFields, withFilter } from './history.schemas.js';
import { ssidHex } from './networks.schemas.js';

const filterQuery = z.strictObject(historyFields);
const periodQuery = filterQuery.omit({ ssidHex: true });
const activityQuery = filterQuery.extend({
  ...pageFields,
  undoable: flag.describe('Only the import that an undo would revert'),
});
const Id = (): ParameterDecorator => Param('id', { schema: shortText });

@ApiTags('history')
@Controller('api')
export class HistoryController {
  constructor(
    private readonly activity: ActivityService,
    private readonly runs: RunsService,
  ) {}

  @Get('activity')
  @ApiOperation({ summary: 'List all that was done other than runs, newest first' })
  @Returns(paged(activityView))
  listActivity(
    @Query({ schema: activityQuery }) query: z.infer<typeof activityQuery>,
  ): Promise<Page<ActivityView>> {
    return this.activity.list(withFilter(query));
  }

  @Get('activity/:id/networks')
  @ApiOperation({ summary: 'The networks that an import or an edit changed, and their fields' })
  @Returns(paged(changedNetwork))
  async networksIn(
    @Id() id: string,
    @Query({ schema: pageQuery }) page: PageRequest,
  ): Promise<Page<ChangedNetwork>> {
    if (!(await this.activity.find(id)))
      throw new WifleetError('NOT_FOUND', `There is no entry "${id}". The history lists them.`);
    return pageOf(await this.activity.networksIn(id), page);
  }

  @Get('runs/:id/writes')
  @ApiOperation({ summary: 'The networks that a run put on each tablet, or took off it' })
  @Returns(paged(runWrite))
  async writesOfRun(
    @Id() id: string,
    @Query({ schema: pageQuery }) page: PageRequest,
  ): Promise<Page<RunWrite>> {
    const run = await this.runs.get(id);
    return pageOf(await this.activity.writesOfRun(run.id), page);
  }

  @Get('networks/:ssidHex/history')
  @ApiOperation({ summary: 'Who changed a network, and which run put it on which tablet' })
  @Returns(networkHistory)
  ofNetwork(
    @Param('ssidHex', { schema: ssidHex }) ssid: Ssid,
    @Query({ schema: periodQuery }) query: z.infer<typeof periodQuery>,
  ): Promise<NetworkHistory> {
    return this.activity.ofNetwork(ssid, withFilter(query));
  }

  @Get('actors')
  @ApiOperation({ summary: 'List everybody whom the history names' })
  @Returns(paged(z.string()))
  async actors(@Query({ schema: pageQuery }) page: PageRequest): Promise<Page<string>> {
    return pageOf(await this.activity.actors(), page);
  }

  @Get('history.csv')
  @ApiOperation({ summary: 'Runs and all other activity as CSV, with no secret' })
  @ReturnsFile('text/csv')
  async csv(
    @Query({ schema: filterQuery }) query: z.infer<typeof filterQuery>,
  ): Promise<StreamableFile> {
    const history = { activity: this.activity, runs: this.runs };
    return csvDownload(await historyCsv(history, withFilter(query)), 'history');
  }
}
