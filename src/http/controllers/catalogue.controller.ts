import { Controller, Get, Header, Query, type StreamableFile } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import type { Principal } from '../../access/principal.js';
import { type Page, pageOf, type PageRequest } from '../../common/page.js';
import { GroupsService, type GroupView } from '../../tablets/groups.service.js';
import { SecretsService } from '../../networks/secrets.service.js';
import { csvDownload } from '../download.js';
import { Caller, Needs } from '../guards/access.guard.js';
import { paged } from '../responses/common.js';
import { groupView } from '../responses/networks.js';
import { Returns, ReturnsFile } from '../returns.js';
import { flag, pageQuery, shortText } from '../validation.js';

const exportQuery = z.strictObject({ group: shortText.optional() });
const scopeQuery = exportQuery.extend({ device: shortText.optional() });
const previewQuery = scopeQuery.extend({
  android7: flag.describe('Only what a tablet up to Android 7.1 gets; comments name the rest'),
});
const renderQuery = scopeQuery.extend({ deriveKeys: flag });

@ApiTags('networks')
@Controller('api')
export class CatalogueController {
  constructor(
    private readonly secrets: SecretsService,
    private readonly groups: GroupsService,
  ) {}

  @Get('groups')
  @ApiOperation({ summary: 'List the groups that a network or a tablet is in' })
  @Returns(paged(groupView))
  async listGroups(@Query({ schema: pageQuery }) page: PageRequest): Promise<Page<GroupView>> {
    return pageOf(await this.groups.list(), page);
  }

  @Get('preview')
  @Header('Content-Type', 'text/plain; charset=utf-8')
  @ApiOperation({ summary: 'The wpa_supplicant.conf blocks, with secrets masked' })
  @ReturnsFile('text/plain')
  async preview(
    @Query({ schema: previewQuery }) query: z.infer<typeof previewQuery>,
  ): Promise<string> {
    return this.secrets.preview(await this.groups.scopeOf(query), query.android7);
  }

  @Get('render')
  @Needs('admin')
  @Header('Content-Type', 'text/plain; charset=utf-8')
  @ApiOperation({ summary: 'The wpa_supplicant.conf blocks, with secrets; logged' })
  @ReturnsFile('text/plain')
  async render(
    @Query({ schema: renderQuery }) query: z.infer<typeof renderQuery>,
    @Caller() caller: Principal,
  ): Promise<string> {
    return this.secrets.render(
      await this.groups.scopeOf(query),
      query.deriveKeys === true,
      caller.name,
    );
  }

  @Get('export')
  @Needs('admin')
  @ApiOperation({ summary: 'The catalogue as CSV, with secrets; logged' })
  @ReturnsFile('text/csv')
  async export(
    @Query({ schema: exportQuery }) { group }: z.infer<typeof exportQuery>,
    @Caller() caller: Principal,
  ): Promise<StreamableFile> {
    const { csv } = await this.secrets.exportCsv(group, caller.name);
    return csvDownload(csv, 'networks');
  }
}
