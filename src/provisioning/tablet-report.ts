import type { Target } from '../devices/targets.service.js';
import { driftCount } from '../wifi/finding.js';
import type { ChangeCounts, Step, TabletResult } from './run.types.js';

type Ending = Pick<TabletResult, 'status'> & Partial<Pick<TabletResult, 'findings' | 'error'>>;

/** One tablet's result in a run, as it takes shape. */
export class TabletReport {
  readonly result: TabletResult;
  private startedAt: number | undefined;

  constructor(
    target: Target,
    position: number,
    private readonly onChange: (result: TabletResult) => void,
  ) {
    const attachment = 'attachment' in target ? target.attachment : undefined;
    this.result = {
      position,
      serial: target.label,
      name: null,
      model: attachment?.model ?? '',
      release: '',
      station: 'attachment' in target ? target.attachment.station : target.stationName,
      place: attachment?.place ?? null,
      status: 'pending',
      step: null,
      steps: [],
      driftCount: 0,
      findings: [],
      warnings: [],
      durationMs: 0,
    };
  }

  identify(identity: Pick<TabletResult, 'serial' | 'name' | 'model' | 'release'>): void {
    const { serial, name, model, release } = identity;
    this.update({ serial, name, model, release });
  }

  step(step: Step): void {
    if (step === this.result.step) return;
    this.startedAt ??= performance.now();
    this.result.steps.push({ step, atMs: this.elapsedMs() });
    this.update({ status: 'running', step });
  }

  /** Gives the callback for a push of this size. It reaches 100% only when told that it is done. */
  startPush(total: number): (sent: number | 'done') => void {
    const start = performance.now();
    this.result.push = { bytes: 0, percent: 0, bytesPerSecond: 0 };
    return (sent) => {
      const bytes = sent === 'done' ? total : sent;
      const percent = sent === 'done' ? 100 : Math.min(99, Math.floor((100 * bytes) / total));
      const bytesPerSecond = Math.round((1000 * bytes) / Math.max(1, performance.now() - start));
      this.update({ push: { bytes, percent, bytesPerSecond } });
    };
  }

  /** The first plan stands: after a retry, the same changes are already on the tablet. */
  plan(changes: ChangeCounts): void {
    this.result.changes ??= changes;
  }

  warn(warning: string): void {
    if (!this.result.warnings.includes(warning)) this.result.warnings.push(warning);
  }

  /** The result as it will be, so that it can be stored before it is announced. */
  endedBy({ status, error, findings = [] }: Ending): TabletResult {
    const ending = { status, error, findings, driftCount: driftCount(findings), step: null };
    return { ...this.result, ...ending, durationMs: this.elapsedMs() };
  }

  finish(ending: Ending): void {
    this.update(this.endedBy(ending));
  }

  private elapsedMs(): number {
    return Math.round(performance.now() - (this.startedAt ?? performance.now()));
  }

  private update(changes: Partial<TabletResult>): void {
    this.onChange(Object.assign(this.result, changes));
  }
}
