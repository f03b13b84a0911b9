import { Controller, HttpCode, Post, StreamableFile } from '@nestjs/common';
import { ApiOperation, ApiProduces, ApiTags } from '@nestjs/swagger';
import { Settings } from '../../common/settings.js';
import { type Check, diagnose } from '../../doctor/doctor.js';
import { doctorReport } from '../../doctor/report.js';

/** These are POSTs because they reach every attached tablet, and can raise a root prompt on it. */
@ApiTags('doctor')
@Controller('api/doctor')
export class DoctorController {
  constructor(private readonly settings: Settings) {}

  @Post()
  @HttpCode(200)
  @ApiOperation({ summary: 'Check adb, the database, the key and each tablet' })
  async check(): Promise<{ checks: Check[] }> {
    return { checks: await diagnose(this.settings) };
  }

  @Post('report')
  @HttpCode(200)
  @ApiProduces('text/plain')
  @ApiOperation({ summary: 'A report with no password, key, SSID or serial in it' })
  async report(): Promise<StreamableFile> {
    return new StreamableFile(Buffer.from(await doctorReport(this.settings)), {
      type: 'text/plain; charset=utf-8',
      disposition: 'attachment; filename="wifleet-report.txt"',
    });
  }
}
