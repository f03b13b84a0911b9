import { Body, Controller, Post, Query, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Request } from 'express';
import { z } from 'zod';
import type { Principal } from '../../access/principal.js';
import { ImportService } from '../../networks/import/import.service.js';
import type { ImportReport } from '../../networks/import/report.js';
import { type UndoReport, UndoService } from '../../networks/import/undo.service.js';
import { parseColumnMap } from '../../spreadsheet/headers/column-map.js';
import { HEADER_ROWS } from '../../spreadsheet/headers/find-header.js';
import { AdoptionService } from '../../tablets/adoption.service.js';
import { Caller } from '../guards/access.guard.js';
import { importReport, undoReport } from '../responses/imports.js';
import { Returns } from '../returns.js';
import { readUploads } from '../upload.js';
import { flag, shortText } from '../validation.js';

const previewId = shortText.optional().describe('Do what that dry run showed, once, or nothing');
const KEEP_EDITS = 'A cell that is as it was at the last import leaves a newer edit alone';
const MAX_REMOVALS = 'Refuse if replace would remove more networks than this';

const importQuery = z.strictObject({
  name: shortText.optional().describe('Shown in the history'),
  map: z
    .union([shortText, z.array(shortText)])
    .optional()
    .describe('field=Header; may be repeated'),
  encoding: shortText.optional().describe('Of text that is not UTF-8, such as gbk'),
  identity: shortText.optional().describe('For EAP networks whose profile has no login'),
  domain: shortText.optional().describe('For EAP networks whose profile names no server'),
  headerRow: z.enum(HEADER_ROWS).optional().describe('For a table whose headers are not known'),
  samples: flag.describe('Adds the first values to each column'),
  group: shortText.optional(),
  replace: flag,
  skipInvalid: flag,
  keepEdits: flag.describe(KEEP_EDITS),
  maxRemovals: z.coerce.number().int().min(0).optional().describe(MAX_REMOVALS),
  dryRun: flag,
  previewId,
});

const adoptionBody = z.strictObject({
  device: shortText,
  identity: shortText.optional(),
  password: shortText.optional(),
  caCert: z.string().optional(),
  domain: shortText.optional(),
  group: shortText.optional(),
  replace: z.boolean().optional(),
  skipInvalid: z.boolean().optional(),
  keepEdits: z.boolean().optional().describe(KEEP_EDITS),
  maxRemovals: z.int().min(0).optional().describe(MAX_REMOVALS),
  dryRun: z.boolean().optional(),
  previewId,
});

const undoBody = z
  .strictObject({
    importId: shortText
      .optional()
      .describe('Refuse unless this entry of the activity is the one to undo'),
    dryRun: z.boolean().optional(),
    previewId,
  })
  .default({});

/** A password has no place in a URL, so these go beside the files. */
const FORM_FIELDS = ['identity', 'password', 'caCert', 'domain'];
const BINARY = { type: 'string', format: 'binary' };
const FORM = {
  type: 'object',
  properties: {
    file: { type: 'array', items: BINARY },
    ...Object.fromEntries(FORM_FIELDS.map((name) => [name, { type: 'string' }])),
  },
};

@ApiTags('imports')
@Controller('api/imports')
export class ImportsController {
  constructor(
    private readonly imports: ImportService,
    private readonly adoption: AdoptionService,
    private readonly undo: UndoService,
  ) {}

  @Post()
  @ApiConsumes('application/octet-stream', 'multipart/form-data')
  @ApiBody({ schema: { oneOf: [BINARY, FORM] } })
  @ApiOperation({ summary: 'Import the file in the body, or the files of a form as one import' })
  @Returns(importReport)
  async importFile(
    @Query({ schema: importQuery }) { map = [], ...options }: z.infer<typeof importQuery>,
    @Req() request: Request,
    @Caller() caller: Principal,
  ): Promise<ImportReport> {
    const columns = parseColumnMap([map].flat());
    const { files, fields } = await readUploads(request, FORM_FIELDS);
    const given = Object.fromEntries([...fields].filter(([, value]) => value));
    const name = options.name ?? (files.length > 1 ? undefined : 'an uploaded file');
    return this.imports.importFiles(
      files,
      { ...options, ...given, name, map: columns, storePreview: true },
      caller.name,
    );
  }

  @Post('from-device')
  @ApiOperation({ summary: "Import an attached tablet's networks" })
  @Returns(importReport)
  importFromDevice(
    @Body({ schema: adoptionBody }) { device, ...options }: z.infer<typeof adoptionBody>,
    @Caller() caller: Principal,
  ): Promise<ImportReport> {
    return this.adoption.importFrom(device, { ...options, storePreview: true }, caller.name);
  }

  @Post('undo')
  @ApiOperation({ summary: 'Revert the latest import that has not been undone' })
  @Returns(undoReport)
  undoLast(
    @Body({ schema: undoBody }) options: z.infer<typeof undoBody>,
    @Caller() caller: Principal,
  ): Promise<UndoReport> {
    return this.undo.undoLastImport(caller.name, { ...options, storePreview: true });
  }
}
