import { Injectable } from '@nestjs/common';
import { type Selection, TargetsService } from '../tablets/targets.service.js';
import { DriftService } from './drift.service.js';
import type { RunOptions } from '../runs/run.types.js';
import { RunsService, type StartedRun } from '../runs/runs.service.js';
import type { Outcome, TabletRun } from '../runs/tablet-run.js';
import { readingOf } from './reading.js';

@Injectable()
export class AuditService {
  constructor(
    private readonly targets: TargetsService,
    private readonly runs: RunsService,
    private readonly drift: DriftService,
  ) {}

  async start(selection: Selection, options: RunOptions, actor: string): Promise<StartedRun> {
    const targets = await this.targets.resolve(selection);
    return this.runs.start({ kind: 'audit', options, actor }, targets, (tabletRun) =>
      this.audit(tabletRun),
    );
  }

  /** Only reads. */
  async audit(tabletRun: TabletRun): Promise<Outcome> {
    const { run, state } = tabletRun;
    // On a retired tablet a listed network is drift, whoever put it there.
    const usual = state.current.lifecycle === 'retired' ? 'listed' : 'managed';
    const scope = run.order.options.strict ? 'all' : usual;
    const inspection = await this.drift.inspect(tabletRun, scope);
    state.note({
      type: 'read',
      reading: readingOf(tabletRun, inspection, state.current.holdings.has),
    });
    const { findings } = inspection;
    return { status: findings.some(({ drift }) => drift) ? 'drifted' : 'in-sync', findings };
  }
}
