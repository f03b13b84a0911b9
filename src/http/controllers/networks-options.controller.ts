import { Controller, Get, Post, Query, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Request } from 'express';
import { type Page, pageOf, type PageRequest } from '../../common/page.js';
import { type CaFileView, toCaFileView } from '../../networks/ca.view.js';
import { type OptionDescription, OPTIONS } from '../../wifi/options.js';
import { paged } from '../responses/common.js';
import { caFileView, optionDescription } from '../responses/networks.js';
import { Returns } from '../returns.js';
import { readUpload } from '../upload.js';
import { pageQuery } from '../validation.js';

/** What a form needs to offer a network's options. */
@ApiTags('networks')
@Controller('api')
export class NetworksOptionsController {
  @Get('network-options')
  @ApiOperation({ summary: 'Describe the options that a network may have' })
  @Returns(paged(optionDescription))
  describe(@Query({ schema: pageQuery }) page: PageRequest): Page<OptionDescription> {
    return pageOf(OPTIONS, page);
  }

  @Post('network-options/ca')
  @ApiConsumes('application/octet-stream')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  @ApiOperation({ summary: "Read a CA file's PEM, subject and expiry; nothing is stored" })
  @Returns(caFileView)
  async readCa(@Req() request: Request): Promise<CaFileView> {
    return toCaFileView(await readUpload(request));
  }
}
