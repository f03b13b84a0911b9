import { Body, Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import type { Principal } from '../../access/principal.js';
import type { Page } from '../../common/page.js';
import type { Selection } from '../../tablets/targets.service.js';
import { AuditService } from '../../audit/audit.service.js';
import { ProvisionService } from '../../provisioning/provision.service.js';
import { RetireService } from '../../provisioning/retire.service.js';
import { RollbackService } from '../../provisioning/rollback.service.js';
import type { RunSummary, RunView } from '../../runs/run.types.js';
import { RunsService } from '../../runs/runs.service.js';
import { Caller } from '../guards/access.guard.js';
import { paged } from '../responses/common.js';
import { runSummary, runView } from '../responses/runs.js';
import { Returns } from '../returns.js';
import { flag, pageFields, shortText } from '../validation.js';
import { historyFields, withFilter } from './history.schemas.js';

const option = z.boolean().optional();
const selection = {
  all: z.literal(true).optional(),
  devices: z.array(shortText).min(1).optional(),
  group: shortText.optional(),
  concurrency: z.number().int().min(1).max(1000).optional(),
};
const runBody = z
  .discriminatedUnion('kind', [
    z.strictObject({
      kind: z.literal('provision'),
      ...selection,
      dryRun: option,
      previewId: shortText.optional(),
      prune: option,
      takeOver: option,
      method: z.enum(['auto', 'store']).optional(),
      withoutRoot: option,
      reboot: option,
    }),
    z.strictObject({ kind: z.literal('audit'), ...selection, strict: option }),
    z.strictObject({
      kind: z.literal('rollback'),
      ...selection,
      run: shortText.optional(),
      reboot: option,
    }),
    z.strictObject({
      kind: z.literal('retire'),
      ...selection,
      // Each tablet has to be named, so that one word cannot empty a cart.
      all: z.never().optional(),
      group: z.never().optional(),
      dryRun: option,
      previewId: shortText.optional(),
      withoutRoot: option,
    }),
  ])
  .refine(
    ({ all, devices, group }) =>
      [all, devices, group].filter((given) => given !== undefined).length === 1,
    'give exactly one of all, devices and group',
  );
const runQuery = z.strictObject({
  ...pageFields,
  ...historyFields,
  device: shortText.optional(),
  running: flag,
});
// With every finding, a plan for a large fleet runs to many megabytes.
const runParts = z.strictObject({
  findings: flag.describe('false leaves the findings out'),
  position: z.coerce.number().int().min(0).optional().describe('Only the tablet at this position'),
});
const RunId = (): ParameterDecorator => Param('id', { schema: shortText });

@ApiTags('runs')
@Controller('api/runs')
export class RunsController {
  constructor(
    private readonly runs: RunsService,
    private readonly provision: ProvisionService,
    private readonly audit: AuditService,
    private readonly rollback: RollbackService,
    private readonly retire: RetireService,
  ) {}

  @Post()
  @ApiOperation({ summary: 'Start a provision, audit, rollback or retire' })
  @Returns(runView, 202)
  async start(
    @Body({ schema: runBody }) { kind, all, devices, group, ...options }: z.infer<typeof runBody>,
    @Caller() caller: Principal,
    @Res({ passthrough: true }) response: Response,
  ): Promise<RunView> {
    const chosen: Selection = all ? { all } : devices ? { devices } : { group: group ?? '' };
    const { run } = await this[kind].start(chosen, options, caller.name);
    response.location(`/api/runs/${run.id}`);
    return run.view();
  }

  @Get()
  @ApiOperation({ summary: 'List runs, newest first' })
  @Returns(paged(runSummary))
  list(@Query({ schema: runQuery }) query: z.infer<typeof runQuery>): Promise<Page<RunSummary>> {
    return this.runs.list(withFilter(query));
  }

  @Get(':id')
  @ApiOperation({ summary: "One run, with each tablet's steps and result" })
  @Returns(runView)
  async get(
    @RunId() id: string,
    @Query({ schema: runParts }) { findings = true, position }: z.infer<typeof runParts>,
  ): Promise<RunView> {
    const run = await this.runs.get(id);
    const devices = run.devices
      .filter((device) => position === undefined || device.position === position)
      .map((device) => (findings ? device : { ...device, findings: [] }));
    return { ...run, devices };
  }

  @Post(':id/cancel')
  @ApiOperation({ summary: 'Start no further tablet, and bring those in progress to a safe end' })
  @Returns(runView, 202)
  cancel(@RunId() id: string): Promise<RunView> {
    return this.runs.cancel(id);
  }
}
