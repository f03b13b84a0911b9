import { setMaxListeners } from 'node:events';
import { WifleetError } from '../common/errors.js';
import { newId } from '../common/ids.js';
import type { Targets } from '../tablets/targets.service.js';
import {
  countStatuses,
  onlySerial,
  type RunEvent,
  type RunKind,
  type RunOptions,
  type RunSummary,
  type RunView,
} from './run.types.js';
import { TabletReport } from './tablet-report.js';

export interface RunOrder {
  kind: RunKind;
  options: RunOptions;
  actor: string;
}

/** A run in this process. */
export class ActiveRun {
  readonly id = newId();
  readonly startedAt = new Date();
  readonly reports: TabletReport[];
  readonly warnings: string[];
  /** Where each tablet that has no id but its serial was met. */
  readonly placesBySerial = new Map<string, string>();
  finishedAt: Date | null = null;
  private readonly cancellation = new AbortController();

  constructor(
    readonly order: RunOrder,
    { targets, warnings }: Targets,
    emit: (event: RunEvent) => void,
  ) {
    const about = { runId: this.id, kind: order.kind, dryRun: order.options.dryRun === true };
    this.warnings = warnings;
    this.reports = targets.map(
      (target, position) =>
        new TabletReport(target, position, ({ findings, ...device }) =>
          emit({ type: 'progress', ...about, device }),
        ),
    );
    setMaxListeners(0, this.cancelled);
  }

  get cancelled(): AbortSignal {
    return this.cancellation.signal;
  }

  /** No further tablet is started. One that has been made quiet is taken to its end. */
  cancel(): void {
    const message = 'The run was cancelled before this tablet was changed. Run it again.';
    this.cancellation.abort(new WifleetError('CANCELLED', message));
  }

  summary(): RunSummary {
    const results = this.reports.map(({ result }) => result);
    const ending = this.cancelled.aborted ? 'cancelled' : 'finished';
    return {
      id: this.id,
      ...this.order,
      status: this.finishedAt ? ending : 'running',
      cancelRequested: this.cancelled.aborted,
      device: onlySerial(results),
      startedAt: this.startedAt.toISOString(),
      finishedAt: this.finishedAt?.toISOString() ?? null,
      counts: countStatuses(results),
    };
  }

  view(): RunView {
    const devices = this.reports.map(({ result }) => result);
    const previewId = this.order.options.dryRun ? this.id : undefined;
    return { ...this.summary(), previewId, warnings: this.warnings, devices };
  }
}
