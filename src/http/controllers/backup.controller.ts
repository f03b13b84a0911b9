import { createReadStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Controller, HttpCode, Post, Res } from '@nestjs/common';
import { ApiOperation, ApiProduces, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { Settings } from '../../common/settings.js';
import { backUp } from '../../database/backup.js';

const FILE_NAME = 'wifleet-backup.db';

@ApiTags('database')
@Controller('api/database')
export class BackupController {
  constructor(private readonly settings: Settings) {}

  @Post('backup')
  @HttpCode(200)
  @ApiProduces('application/octet-stream')
  @ApiOperation({ summary: 'A copy of the SQLite database, without the key that opens it' })
  async download(@Res() response: Response): Promise<void> {
    const folder = await mkdtemp(join(tmpdir(), 'wifleet-'));
    try {
      const { file, bytes } = await backUp(this.settings, join(folder, FILE_NAME));
      response.attachment(FILE_NAME).type('bin').set('Content-Length', String(bytes));
      // A download that breaks off falls short of its length, and nobody is left to tell.
      await pipeline(createReadStream(file), response).catch(() => undefined);
    } finally {
      await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }
}
