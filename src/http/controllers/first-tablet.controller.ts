import { Body, Controller, Post, Query, Req } from '@nestjs/common';
import { ApiConsumes, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Request } from 'express';
import { z } from 'zod';
import { StationsService } from '../../adb/stations.service.js';
import { WifleetError } from '../../common/errors.js';
import { Settings } from '../../common/settings.js';
import type { Check } from '../../doctor/check.js';
import { checkTablet } from '../../doctor/tablet-check.js';
import { AdbInstallerService } from '../../service/adb-installer.service.js';
import { unasked } from '../../tablets/identity/fleet-entry.js';
import { check } from '../responses/doctor.js';
import { Returns, ReturnsNothing } from '../returns.js';
import { flag, shortText } from '../validation.js';

const downloadBody = z.strictObject({ acceptTerms: z.boolean().optional() });
const uploadQuery = z.strictObject({ acceptTerms: flag });
const checkBody = z.strictObject({ place: shortText });

/** What stands between a new installation and its first tablet. */
@ApiTags('service')
@Controller('api')
export class FirstTabletController {
  constructor(
    private readonly settings: Settings,
    private readonly adb: AdbInstallerService,
    private readonly stations: StationsService,
  ) {}

  @Post('service/adb/download')
  @ApiOperation({ summary: "Fetch Google's adb, check it and unpack it" })
  @ReturnsNothing()
  downloadAdb(
    @Body({ schema: downloadBody }) { acceptTerms }: z.infer<typeof downloadBody>,
  ): Promise<void> {
    requireTerms(acceptTerms);
    return this.adb.download();
  }

  @Post('service/adb/upload')
  @ApiConsumes('application/octet-stream')
  @ApiOperation({ summary: 'The same, from the zip file in the body' })
  @ReturnsNothing()
  uploadAdb(
    @Query({ schema: uploadQuery }) { acceptTerms }: z.infer<typeof uploadQuery>,
    @Req() request: Request,
  ): Promise<void> {
    requireTerms(acceptTerms);
    return this.adb.installFrom(request);
  }

  @Post('doctor/tablet')
  @ApiOperation({ summary: "Doctor's check of one attached tablet. It can raise a root prompt" })
  @Returns(check)
  async checkOne(
    @Body({ schema: checkBody }) { place }: z.infer<typeof checkBody>,
  ): Promise<Check> {
    const presence = unasked(await this.stations.scan()).find(
      ({ attachment }) => attachment.place === place,
    );
    if (!presence) throw new WifleetError('NOT_ATTACHED', 'The tablet was unplugged. Plug it in.');
    return (await checkTablet(presence, this.settings, [])).check;
  }
}

function requireTerms(isAccepted: boolean | undefined): void {
  if (isAccepted) return;
  const message = 'Google offers adb under its own terms. Read them, and set acceptTerms to true.';
  throw new WifleetError('INVALID_INPUT', message);
}
