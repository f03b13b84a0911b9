import { Body, Controller, Get, Param, Post, Query, type StreamableFile } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import type { Principal } from '../../access/principal.js';
import { type Page, pageOf, type PageRequest } from '../../common/page.js';
import type { NetworkView } from '../../networks/network.view.js';
import type { SetResult } from '../../networks/networks.service.js';
import { type ExposedNetwork, ExposureService } from '../../tablets/exposure.service.js';
import { LearnedPasswordsService } from '../../tablets/learned-passwords.service.js';
import type { Ssid } from '../../wifi/ssid.js';
import { csvDownload } from '../download.js';
import { Caller } from '../guards/access.guard.js';
import { paged } from '../responses/common.js';
import { savedNetwork } from '../responses/networks.js';
import { exposedNetwork } from '../responses/status.js';
import { Returns, ReturnsFile, ReturnsNothing } from '../returns.js';
import { pageQuery, shortText } from '../validation.js';
import { ssidHex } from './networks.schemas.js';

const dismissal = z.strictObject({ from: shortText.describe("The tablet's name or serial") });
const adoption = dismissal.extend({
  force: z.boolean().optional().describe("Even if the catalogue's has changed since it was found"),
});
const SsidHex = (): ParameterDecorator => Param('ssidHex', { schema: ssidHex });

/** Registered before NetworksController, whose `:ssidHex` would take these paths. */
@ApiTags('networks')
@Controller('api/networks')
export class NetworksPasswordsController {
  constructor(
    private readonly exposure: ExposureService,
    private readonly learned: LearnedPasswordsService,
  ) {}

  @Get('exposed')
  @ApiOperation({ summary: 'List the networks whose password a lost tablet may hold' })
  @Returns(paged(exposedNetwork))
  async exposed(@Query({ schema: pageQuery }) page: PageRequest): Promise<Page<ExposedNetwork>> {
    return pageOf(await this.exposure.list(), page);
  }

  @Get('exposed.csv')
  @ApiOperation({ summary: 'The exposed networks as CSV, without secrets' })
  @ReturnsFile('text/csv')
  async exposedReport(): Promise<StreamableFile> {
    return csvDownload(await this.exposure.toCsv(await this.exposure.list()), 'exposed');
  }

  @Post(':ssidHex/adopt')
  @ApiOperation({ summary: 'Take the password with which a tablet has joined' })
  @Returns(savedNetwork)
  async adopt(
    @SsidHex() ssid: Ssid,
    @Body({ schema: adoption }) source: z.infer<typeof adoption>,
    @Caller() caller: Principal,
  ): Promise<NetworkView & Pick<SetResult, 'warnings'>> {
    const { network, warnings } = await this.learned.adopt(ssid, source, caller.name);
    return { ...network, warnings };
  }

  @Post(':ssidHex/dismiss')
  @ApiOperation({ summary: "Keep the catalogue's password, and stop asking about a tablet's" })
  @ReturnsNothing()
  dismiss(
    @SsidHex() ssid: Ssid,
    @Body({ schema: dismissal }) { from }: z.infer<typeof dismissal>,
    @Caller() caller: Principal,
  ): Promise<void> {
    return this.learned.dismiss(ssid, from, caller.name);
  }
}
