import { Injectable } from '@nestjs/common';
import { type Selection, TargetsService } from '../devices/targets.service.js';
import { InspectorService } from '../provisioning/inspector.service.js';
import type { RunOptions } from '../provisioning/run.types.js';
import { RunsService, type StartedRun } from '../provisioning/runs.service.js';
import type { Outcome, Visit } from '../provisioning/visit.js';

@Injectable()
export class AuditService {
  constructor(
    private readonly targets: TargetsService,
    private readonly runs: RunsService,
    private readonly inspector: InspectorService,
  ) {}

  async start(selection: Selection, options: RunOptions, actor: string): Promise<StartedRun> {
    const targets = await this.targets.resolve(selection);
    return this.runs.start({ kind: 'audit', options, actor }, targets, (visit) =>
      this.audit(visit),
    );
  }

  /** Only reads. */
  async audit(visit: Visit): Promise<Outcome> {
    const strict = visit.run.order.options.strict === true;
    const { findings } = await this.inspector.inspect(visit, { strict });
    const status = findings.some(({ drift }) => drift) ? 'drifted' : 'in-sync';
    return { status, findings, update: this.inspector.observation(visit, findings) };
  }
}
