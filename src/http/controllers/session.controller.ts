import { Body, Controller, Delete, Get, Post, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import { AccessService, signInCodeIn } from '../../access/access.service.js';
import type { Principal } from '../../access/principal.js';
import { WifleetError } from '../../common/errors.js';
import { packageVersion } from '../../common/package.js';
import { Database } from '../../database/database.js';
import { WatchService } from '../../watch/watch.service.js';
import { Caller, Needs } from '../guards/access.guard.js';
import { FailureLimiter } from '../guards/failure-limiter.js';
import { clearSession, readSession, writeSession } from '../guards/session-cookie.js';
import { type SessionView, sessionView } from '../responses/access.js';
import { Returns, ReturnsNothing } from '../returns.js';
import { shortText } from '../validation.js';

const FAILED_SIGN_INS_A_MINUTE = 10;
const signInBody = z.strictObject({ token: shortText });

@ApiTags('session')
@Controller()
export class SessionController {
  private readonly failures = new FailureLimiter(FAILED_SIGN_INS_A_MINUTE);
  private readonly version = packageVersion();

  constructor(
    private readonly access: AccessService,
    private readonly watch: WatchService,
    private readonly database: Database,
  ) {}

  @Get('health')
  @Needs('nobody')
  @ApiOperation({ summary: 'Whether the service is up and can use its database', security: [] })
  @Returns(z.object({ status: z.literal('ok') }))
  async health(): Promise<{ status: 'ok' }> {
    const trouble = await this.database.health.check();
    if (!trouble) return { status: 'ok' };
    // Anybody may ask, and the failure's own message says where the database is.
    throw new WifleetError(
      trouble.code,
      'The service cannot use its database. Run "wifleet doctor" on its computer.',
    );
  }

  @Get('sign-in')
  @Needs('nobody')
  @ApiOperation({ summary: 'Spend a one-time link, and go to the console', security: [] })
  @ReturnsNothing(303)
  async followLink(
    @Query('code', { schema: shortText }) code: string,
    @Res() response: Response,
  ): Promise<void> {
    // A link preview must not spend it.
    const isSignedIn = response.req.method === 'GET' && (await this.signIn('link', code, response));
    response.redirect(303, isSignedIn ? '/' : '/#/sign-in?link=spent');
  }

  @Post('sign-in')
  @Needs('nobody')
  @ApiOperation({ summary: 'Trade a token, or a pasted link, for a session cookie', security: [] })
  @ReturnsNothing()
  async signInWithToken(
    @Body({ schema: signInBody }) { token }: z.infer<typeof signInBody>,
    @Res({ passthrough: true }) response: Response,
  ): Promise<void> {
    const code = signInCodeIn(token);
    if (await this.signIn(code ? 'link' : 'token', code ?? token.trim(), response)) return;
    throw new WifleetError(
      'UNAUTHENTICATED',
      code
        ? 'That is a sign-in link, and it no longer works. A link works once, for 15 minutes.'
        : 'That token is unknown or revoked. Check that you pasted all of it, or ask an admin for a new one.',
    );
  }

  @Get('api/session')
  @ApiOperation({ summary: 'Who is signed in' })
  @Returns(sessionView)
  session(@Caller() caller: Principal): SessionView {
    return { ...caller, version: this.version, watch: this.watch.policy };
  }

  @Delete('api/session')
  @Needs('viewer')
  @ApiOperation({ summary: 'Sign out' })
  @ReturnsNothing()
  async signOut(
    @Caller() caller: Principal,
    @Res({ passthrough: true }) response: Response,
  ): Promise<void> {
    await this.access.closeSession(readSession(response.req) ?? '', caller.name);
    clearSession(response);
  }

  private async signIn(
    kind: 'link' | 'token',
    secret: string,
    response: Response,
  ): Promise<boolean> {
    // Counted before it is judged, so that a flood cannot slip past together.
    this.failures.count(response.req);
    const session = await this.access.openSession(kind, secret);
    if (session === undefined) return false;
    this.failures.excuse(response.req);
    writeSession(response, session);
    return true;
  }
}
