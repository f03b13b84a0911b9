import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Controller, Post, Req, Res, UseGuards } from '@nestjs/common';
import { ApiConsumes, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { AccessService } from '../../access/access.service.js';
import type { Principal } from '../../access/principal.js';
import { WifleetError } from '../../common/errors.js';
import { cannotWrite, PRIVATE_FILE } from '../../common/private-file.js';
import { Settings } from '../../common/settings.js';
import type { RestoreReport } from '../../database/maintenance/restore.js';
import { withScratchFolder } from '../../database/scratch.js';
import { RestoreService } from '../../service/restore.service.js';
import { Caller } from '../guards/access.guard.js';
import { LocalAdminGuard } from '../guards/local-admin.guard.js';
import { writeSession } from '../guards/session-cookie.js';
import { restoreReport } from '../responses/service.js';
import { Returns } from '../returns.js';

const MAX_KEY_BYTES = 1024;

@ApiTags('database')
@Controller('api/database')
export class RestoreController {
  constructor(
    private readonly settings: Settings,
    private readonly access: AccessService,
    private readonly restores: RestoreService,
  ) {}

  @Post('restore')
  @UseGuards(LocalAdminGuard)
  @ApiConsumes('multipart/form-data')
  @ApiOperation({
    summary: 'Replace the database with the file "backup", opened by the text "key"',
  })
  @Returns(restoreReport)
  async restore(
    @Req() request: Request,
    @Res({ passthrough: true }) response: Response,
    @Caller() { name }: Principal,
  ): Promise<RestoreReport> {
    const { home } = this.settings;
    const report = await withScratchFolder({ parent: home, home }, async (folder) => {
      const file = join(folder, 'wifleet-backup.db');
      const { key } = await receiveForm(request, file);
      return this.restores.restore(file, key, name);
    });
    // A restore ends every session, and this admin has no terminal to ask for a new link.
    const session = await this.access.openSession('link', await this.access.createSignInCode(name));
    if (session !== undefined) writeSession(response, session);
    return report;
  }
}

/** A backup can be larger than memory, so it goes straight to `file`. */
async function receiveForm(request: Request, file: string): Promise<{ key?: string }> {
  const { default: busboy } = await import('busboy');
  let key: string | undefined;
  let written: Promise<unknown> | undefined;
  try {
    const parser = busboy({ headers: request.headers, limits: { fieldSize: MAX_KEY_BYTES } });
    parser.on('field', (field, value) => {
      if (field === 'key') key = value;
      else parser.destroy(notTheForm());
    });
    parser.on('file', (field, stream) => {
      stream.on('error', () => undefined);
      if (field !== 'backup' || written) return void parser.destroy(notTheForm());
      const output = createWriteStream(file, { mode: PRIVATE_FILE });
      output.on('error', (error) => parser.destroy(cannotWrite(file, error)));
      written = new Promise<void>((resolve) => output.on('close', resolve));
      stream.on('error', () => output.destroy()).pipe(output);
    });
    await pipeline(request, parser);
  } catch (error) {
    throw error instanceof WifleetError ? error : notTheForm();
  } finally {
    await written;
  }
  if (!written) throw notTheForm();
  return { key };
}

function notTheForm(): WifleetError {
  const message = 'Send a form with the file "backup" and, if it has another key, the text "key".';
  return new WifleetError('INVALID_INPUT', message);
}
