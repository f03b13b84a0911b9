import { createReadStream } from 'node:fs';
import { Body, Controller, Get, Post, Put, Res, StreamableFile, UseGuards } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import { AccessService } from '../../access/access.service.js';
import type { Principal } from '../../access/principal.js';
import { WifleetError } from '../../common/errors.js';
import { Settings } from '../../common/settings.js';
import { AdbInstallerService } from '../../service/adb-installer.service.js';
import { debugLogFile, switchDebugLog } from '../../service/debug-log-file.js';
import { KeyCopyService } from '../../service/key-copy.service.js';
import { Shutdown } from '../../service/shutdown.js';
import { WatchSwitch } from '../../service/watch-switch.js';
import { Caller, Needs } from '../guards/access.guard.js';
import { LocalAdminGuard } from '../guards/local-admin.guard.js';
import { clearSession, readSession } from '../guards/session-cookie.js';
import { type ServiceView, serviceView } from '../responses/service.js';
import { Returns, ReturnsFile, ReturnsNothing } from '../returns.js';

const watchBody = z.strictObject({ mode: z.enum(['off', 'audit', 'fix', 'enrol']) });
const debugLogBody = z.strictObject({ isOn: z.boolean() });

@ApiTags('service')
@Controller('api/service')
export class ServiceController {
  constructor(
    private readonly settings: Settings,
    private readonly access: AccessService,
    private readonly localAdmin: LocalAdminGuard,
    private readonly adb: AdbInstallerService,
    private readonly keyCopy: KeyCopyService,
    private readonly watch: WatchSwitch,
    private readonly shutdown: Shutdown,
  ) {}

  @Get()
  @Needs('admin')
  @ApiOperation({ summary: 'What the service has and lacks on its computer' })
  @Returns(serviceView)
  async describe(@Res({ passthrough: true }) response: Response): Promise<ServiceView> {
    const { home, databaseUrl } = this.settings;
    const { isOn, bytes } = debugLogFile(home);
    return {
      isLocal: await this.localAdmin.isLocalAdmin(response.req),
      platform: process.platform,
      dataFolder: home,
      database: databaseUrl ? 'postgresql' : 'sqlite',
      keyCopy: await this.keyCopy.state(),
      debugLog: { isOn, bytes },
      adbOffer: this.adb.offer(),
    };
  }

  @Put('watch')
  @ApiOperation({ summary: 'Turn watch on or off, now and for later starts' })
  @ReturnsNothing()
  setWatch(
    @Body({ schema: watchBody }) { mode }: z.infer<typeof watchBody>,
    @Caller() caller: Principal,
  ): Promise<void> {
    return this.watch.set(mode, caller.name);
  }

  @Put('debug-log')
  @ApiOperation({ summary: 'Turn the debug log on or off, until the service ends' })
  @ReturnsNothing()
  setDebugLog(@Body({ schema: debugLogBody }) { isOn }: z.infer<typeof debugLogBody>): void {
    switchDebugLog(this.settings.home, isOn);
  }

  @Post('debug-log/download')
  @ApiOperation({ summary: 'The debug log' })
  @ReturnsFile('text/plain')
  downloadDebugLog(): StreamableFile {
    const { path, bytes } = debugLogFile(this.settings.home);
    if (bytes === 0)
      throw new WifleetError('NOT_FOUND', 'There is no debug log. Turn it on first.');
    return new StreamableFile(createReadStream(path, { end: bytes - 1 }), {
      type: 'text/plain; charset=utf-8',
      disposition: 'attachment; filename="wifleet-debug.log"',
    });
  }

  @Post('key')
  @UseGuards(LocalAdminGuard)
  @ApiOperation({ summary: 'The key file, for an admin on this computer' })
  @ReturnsFile('application/octet-stream')
  async downloadKey(@Caller() caller: Principal): Promise<StreamableFile> {
    return new StreamableFile(await this.keyCopy.handOut(caller.name), {
      disposition: 'attachment; filename="wifleet.key"',
    });
  }

  @Post('key/saved')
  @UseGuards(LocalAdminGuard)
  @ApiOperation({ summary: 'Say that a copy of the present key is in a safe place' })
  @ReturnsNothing()
  markKeySaved(): Promise<void> {
    return this.keyCopy.markSaved();
  }

  @Post('quit')
  @UseGuards(LocalAdminGuard)
  @ApiOperation({ summary: 'Sign out, and end the service after the tablets being written' })
  @ReturnsNothing()
  async quit(
    @Res({ passthrough: true }) response: Response,
    @Caller() caller: Principal,
  ): Promise<void> {
    // The browser would send its cookie to whichever program takes the port next.
    // A database that is out of reach must not keep the service from ending.
    await this.access
      .closeSession(readSession(response.req) ?? '', caller.name)
      .catch(() => undefined);
    clearSession(response);
    if (response.destroyed) this.shutdown.request();
    else response.once('close', () => this.shutdown.request());
  }
}
