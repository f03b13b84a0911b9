import {
  Body,
  Controller,
  Delete,
  Get,
  Param,
  Patch,
  Post,
  Query,
  Req,
  type StreamableFile,
} from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Request } from 'express';
import { z } from 'zod';
import type { Principal } from '../../access/principal.js';
import { StationsService, type StationView } from '../../adb/stations.service.js';
import { DriftReportService } from '../../audit/drift-report.service.js';
import { type Page, pageOf, type PageRequest } from '../../common/page.js';
import { BackupsRepository, type BackupView } from '../../provisioning/backups.repository.js';
import { parseColumnMap } from '../../spreadsheet/headers/column-map.js';
import { HEADER_ROWS } from '../../spreadsheet/headers/find-header.js';
import { BlinkService } from '../../tablets/blink.service.js';
import type { Identified } from '../../tablets/blink.types.js';
import type { TabletImportReport } from '../../tablets/inventory/import/report.js';
import { TabletImportService } from '../../tablets/inventory/import/tablet-import.service.js';
import { inventoryCsv } from '../../tablets/inventory/inventory-csv.js';
import { LifecycleService } from '../../tablets/lifecycle.service.js';
import type { TabletDetail, TabletView } from '../../tablets/tablet.view.js';
import { type TabletChanges, TabletsService } from '../../tablets/tablets.service.js';
import { csvDownload } from '../download.js';
import { Caller } from '../guards/access.guard.js';
import { paged, texts } from '../responses/common.js';
import { tabletImportReport } from '../responses/tablet-imports.js';
import {
  backupView,
  identified,
  stationView,
  tabletDetail,
  tabletView,
} from '../responses/tablets.js';
import { Returns, ReturnsFile, ReturnsNothing } from '../returns.js';
import { readUpload } from '../upload.js';
import { flag, pageQuery, shortText } from '../validation.js';

const deviceChanges = z
  .strictObject({
    name: shortText,
    note: z.string(),
    groups: z.array(shortText).max(100),
    withoutRoot: z.boolean(),
  })
  .partial();
const NAMED_IN_BRIEF = 3;
const listQuery = pageQuery.extend({
  brief: flag.describe(`Cuts each lacks to its first ${NAMED_IN_BRIEF} names`),
});
const severalDevices = z.strictObject({ devices: z.array(shortText).min(1).max(5000) });
const importQuery = z.strictObject({
  dryRun: flag,
  encoding: shortText.optional().describe('Of a CSV that is not Unicode'),
  map: z
    .union([shortText, z.array(shortText)])
    .optional()
    .describe('field=Header; may be repeated'),
  headerRow: z.enum(HEADER_ROWS).optional().describe('For a table whose headers are not known'),
  samples: flag.describe('Adds the first values to each column'),
  skipInvalid: flag,
  previewId: shortText.optional().describe('Do what that dry run showed, once, or nothing'),
});
const DeviceId = (): ParameterDecorator => Param('id', { schema: shortText });

@ApiTags('devices')
@Controller('api')
export class DevicesController {
  constructor(
    private readonly devices: TabletsService,
    private readonly lifecycle: LifecycleService,
    private readonly identifier: BlinkService,
    private readonly imports: TabletImportService,
    private readonly backups: BackupsRepository,
    private readonly stations: StationsService,
    private readonly reports: DriftReportService,
  ) {}

  @Get('devices')
  @ApiOperation({ summary: 'List tablets, attached or not' })
  @Returns(paged(tabletView))
  async list(
    @Query({ schema: listQuery }) { brief, ...page }: z.infer<typeof listQuery>,
  ): Promise<Page<TabletView>> {
    const views = await this.devices.list();
    const inBrief = (view: TabletView): TabletView => ({
      ...view,
      lacks: view.lacks.slice(0, NAMED_IN_BRIEF),
    });
    return pageOf(brief ? views.map(inBrief) : views, page);
  }

  @Get('devices.csv')
  @ApiOperation({ summary: "The inventory as CSV, with each tablet's Wi-Fi MAC address" })
  @ReturnsFile('text/csv')
  async inventory(): Promise<StreamableFile> {
    return csvDownload(inventoryCsv(await this.devices.list()), 'tablets');
  }

  @Post('devices/import')
  @ApiConsumes('application/octet-stream')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  @ApiOperation({ summary: 'Name and group tablets from the CSV or xlsx in the body' })
  @Returns(tabletImportReport)
  async importFile(
    @Query({ schema: importQuery }) { map = [], ...query }: z.infer<typeof importQuery>,
    @Req() request: Request,
    @Caller() caller: Principal,
  ): Promise<TabletImportReport> {
    const options = { ...query, map: parseColumnMap([map].flat()), storePreview: true };
    return this.imports.importFile(await readUpload(request), options, caller.name);
  }

  @Post('devices/forget')
  @ApiOperation({ summary: 'Forget several tablets and their backups' })
  @Returns(z.object({ forgotten: texts }))
  async forgetSeveral(
    @Body({ schema: severalDevices }) { devices }: { devices: string[] },
    @Caller() caller: Principal,
  ): Promise<{ forgotten: string[] }> {
    return { forgotten: await this.devices.forget(devices, caller.name) };
  }

  @Post('devices/:id/identify')
  @ApiOperation({ summary: "Blink a tablet's screen for some seconds" })
  @Returns(identified)
  identify(@DeviceId() id: string): Promise<Identified> {
    return this.identifier.identify(id);
  }

  @Post('devices/:id/lost')
  @ApiOperation({ summary: 'Mark a tablet as lost, which exposes the passwords that it may hold' })
  @Returns(tabletDetail)
  markLost(@DeviceId() id: string, @Caller() caller: Principal): Promise<TabletDetail> {
    return this.lifecycle.markLost(id, caller.name);
  }

  @Post('devices/:id/reinstate')
  @ApiOperation({ summary: 'Put a retired or lost tablet back in service' })
  @Returns(tabletDetail)
  reinstate(@DeviceId() id: string, @Caller() caller: Principal): Promise<TabletDetail> {
    return this.lifecycle.reinstate(id, caller.name);
  }

  @Get('devices/:id')
  @ApiOperation({ summary: 'One tablet, with its last findings' })
  @Returns(tabletDetail)
  get(@DeviceId() id: string): Promise<TabletDetail> {
    return this.devices.get(id);
  }

  @Patch('devices/:id')
  @ApiOperation({ summary: "Set a tablet's name, its note, its groups, or whether root is used" })
  @Returns(tabletDetail)
  set(
    @DeviceId() id: string,
    @Body({ schema: deviceChanges }) changes: TabletChanges,
    @Caller() caller: Principal,
  ): Promise<TabletDetail> {
    return this.devices.set(id, changes, caller.name);
  }

  @Delete('devices/:id')
  @ApiOperation({ summary: 'Forget a tablet and its backups' })
  @ReturnsNothing()
  async forget(@DeviceId() id: string, @Caller() caller: Principal): Promise<void> {
    await this.devices.forget([id], caller.name);
  }

  @Get('devices/:id/backups')
  @ApiOperation({ summary: "List a tablet's backups, newest first" })
  @Returns(paged(backupView))
  async listBackups(
    @DeviceId() id: string,
    @Query({ schema: pageQuery }) page: PageRequest,
  ): Promise<Page<BackupView>> {
    return pageOf(await this.backups.list((await this.devices.get(id)).id), page);
  }

  @Get('stations')
  @ApiOperation({ summary: 'List adb servers and their health' })
  @Returns(paged(stationView))
  async listStations(@Query({ schema: pageQuery }) page: PageRequest): Promise<Page<StationView>> {
    return pageOf(await this.stations.health(), page);
  }

  @Get('drift.csv')
  @ApiOperation({ summary: "Every tablet's last findings as CSV, without secrets" })
  @ReturnsFile('text/csv')
  async driftReport(): Promise<StreamableFile> {
    return csvDownload(await this.reports.ofFleet(), 'drift');
  }
}
