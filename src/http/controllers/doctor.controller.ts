import { Controller, HttpCode, Post } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { Settings } from '../../common/settings.js';
import { type Check, diagnose } from '../../doctor/doctor.js';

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
}
