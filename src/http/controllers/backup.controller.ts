import { execFile } from 'node:child_process';
import { createReadStream } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Controller, Post, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import type { Principal } from '../../access/principal.js';
import { type Failure, toError } from '../../common/errors.js';
import { packagePath } from '../../common/package.js';
import { Settings } from '../../common/settings.js';
import type { BackupReport } from '../../database/maintenance/backup.js';
import { withScratchFolder } from '../../database/scratch.js';
import { ActivityService } from '../../networks/activity.service.js';
import { Caller } from '../guards/access.guard.js';
import { ReturnsFile } from '../returns.js';

const FILE_NAME = 'wifleet-backup.db';

@ApiTags('database')
@Controller('api/database')
export class BackupController {
  constructor(
    private readonly activity: ActivityService,
    private readonly settings: Settings,
  ) {}

  @Post('backup')
  @ApiOperation({ summary: 'A copy of the SQLite database, without the key that opens it; logged' })
  @ReturnsFile('application/octet-stream')
  async download(@Res() response: Response, @Caller() caller: Principal): Promise<void> {
    await withScratchFolder({ parent: tmpdir(), home: this.settings.home }, async (folder) => {
      const { file, bytes } = await backUpAside(join(folder, FILE_NAME));
      const summary = 'Downloaded a copy of the database';
      await this.activity.record({ actor: caller.name, action: 'download-database', summary });
      response.attachment(FILE_NAME).type('bin').set('Content-Length', String(bytes));
      // A download that breaks off falls short of its length, and nobody is left to tell.
      await pipeline(createReadStream(file), response).catch(() => undefined);
    });
  }
}

/** Checking and copying a large database takes seconds without a pause, which would stall every run. */
async function backUpAside(file: string): Promise<BackupReport> {
  const command = [packagePath('dist', 'main.js'), 'database', 'backup', file, '--json'];
  const printed = await new Promise<string>((resolve, reject) => {
    execFile(process.execPath, command, { windowsHide: true }, (error: Error | null, stdout) =>
      error && !stdout ? reject(error) : resolve(stdout),
    );
  });
  const answer = JSON.parse(printed) as BackupReport | { error: Failure };
  if ('error' in answer) throw toError(answer.error);
  return answer;
}
