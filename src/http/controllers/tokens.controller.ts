import { Body, Controller, Delete, Get, Param, Post, Query, Req } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Request } from 'express';
import { z } from 'zod';
import { AccessService } from '../../access/access.service.js';
import { type Principal, ROLES, type TokenView } from '../../access/principal.js';
import { type Page, pageOf, type PageRequest } from '../../common/page.js';
import { Caller, Needs } from '../guards/access.guard.js';
import { type NewToken, newToken, tokenView } from '../responses/access.js';
import { paged } from '../responses/common.js';
import { Returns, ReturnsNothing } from '../returns.js';
import { addressForOthers } from '../service-address.js';
import { pageQuery, shortText } from '../validation.js';

const tokenBody = z.strictObject({ name: shortText, role: z.enum(ROLES) });

@ApiTags('access')
@Controller('api')
export class TokensController {
  constructor(private readonly access: AccessService) {}

  @Get('tokens')
  @Needs('admin')
  @ApiOperation({ summary: 'List tokens, without their secrets' })
  @Returns(paged(tokenView))
  async list(@Query({ schema: pageQuery }) page: PageRequest): Promise<Page<TokenView>> {
    return pageOf(await this.access.listTokens(), page);
  }

  @Post('tokens')
  @ApiOperation({ summary: 'Make a token; only this answer ever shows it' })
  @Returns(newToken, 201)
  async create(
    @Body({ schema: tokenBody }) holder: Principal,
    @Caller() caller: Principal,
    @Req() request: Request,
  ): Promise<NewToken> {
    const token = await this.access.createToken(holder, caller.name);
    return { ...holder, token, address: addressForOthers(request) };
  }

  @Delete('tokens/:name')
  @ApiOperation({ summary: 'Revoke a token, and the console sessions opened with it' })
  @ReturnsNothing()
  revoke(
    @Param('name', { schema: shortText }) name: string,
    @Caller() caller: Principal,
  ): Promise<void> {
    return this.access.revokeToken(name, caller.name);
  }

  @Delete('sessions')
  @ApiOperation({ summary: 'End every console session and unused link' })
  @ReturnsNothing()
  async signEverybodyOut(@Caller() caller: Principal): Promise<void> {
    await this.access.closeAllSessions(caller.name);
  }
}
