import { Controller, Post, StreamableFile } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { Settings } from '../../common/settings.js';
import { type Check, diagnose } from '../../doctor/doctor.js';
import { doctorReport } from '../../doctor/report.js';
import { check } from '../responses/doctor.js';
import { Returns, ReturnsFile } from '../returns.js';

/** These are POSTs because they reach every attached tablet, and can raise a root prompt on it. */
@ApiTags('doctor')
@Controller('api/doctor')
export class DoctorController {
  constructor(private readonly settings: Settings) {}

  @Post()
  @ApiOperation({ summary: 'Check adb, the database, the key and each tablet' })
  @Returns(z.object({ checks: z.array(check) }))
  async check(): Promise<{ checks: Check[] }> {
    return { checks: await diagnose(this.settings) };
  }

  @Post('report')
  @ApiOperation({ summary: 'A report with no password, key, SSID or serial in it' })
  @ReturnsFile('text/plain')
  async report(): Promise<StreamableFile> {
    return new StreamableFile(Buffer.from(await doctorReport(this.settings)), {
      type: 'text/plain; charset=utf-8',
      disposition: 'attachment; filename="wifleet-report.txt"',
    });
  }
}
