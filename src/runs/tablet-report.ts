import { logDecision } from '../common/debug-log.js';
import type { Warning } from '../common/errors.js';
import type { Target } from '../tablets/targets.service.js';
import { driftCount } from '../wifi/finding.js';
import type { Step, TabletResult } from './run.types.js';

type Ending = Pick<TabletResult, 'status'> & Partial<Pick<TabletResult, 'findings' | 'error'>>;

const PUSH_UPDATE_MS = 200;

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
      name: target.name ?? null,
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
      warningDetails: [],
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
    logDecision('step', { tablet: this.result.serial, step });
    this.update({ status: 'running', step });
  }

  /**
   * adb takes a file faster than the tablet does, so the rate is worked out again while the tablet
   * catches up, and 100% waits for its acknowledgement.
   */
  async push(
    total: number,
    send: (onProgress: (sent: number) => void) => Promise<void>,
  ): Promise<void> {
    const start = performance.now();
    let bytes = 0;
    const show = (percent = Math.min(99, Math.floor((100 * bytes) / total))): void => {
      const bytesPerSecond = Math.round((1000 * bytes) / Math.max(1, performance.now() - start));
      this.update({ push: { bytes, percent, bytesPerSecond } });
    };
    this.result.push = { bytes, percent: 0, bytesPerSecond: 0 };
    this.step('push');
    const timer = setInterval(show, PUSH_UPDATE_MS);
    await send((sent) => (bytes = sent)).finally(() => clearInterval(timer));
    bytes = total;
    show(100);
  }

  /** The first plan stands: after a retry, the same changes are already on the tablet. */
  plan(plan: Pick<TabletResult, 'changes' | 'method' | 'restart'>): void {
    if (!this.result.changes) Object.assign(this.result, plan);
  }

  applied(done: number, total: number): void {
    this.result.applied = { done, total };
    if (this.result.step === 'apply') this.update({});
    else this.step('apply');
  }

  warn(...warnings: Warning[]): void {
    for (const warning of warnings) {
      if (this.result.warnings.includes(warning.message)) continue;
      this.result.warnings.push(warning.message);
      this.result.warningDetails.push(warning);
    }
  }

  /** The result as it will be, so that it can be stored before it is announced. */
  endedBy({ status, error, findings = [] }: Ending): TabletResult {
    const ending = { status, error, findings, driftCount: driftCount(findings), step: null };
    return { ...this.result, ...ending, durationMs: this.elapsedMs() };
  }

  finish(result: TabletResult): void {
    const { serial: tablet, status, error, warningDetails } = result;
    const warnings = warningDetails.map(({ code }) => code);
    logDecision('result', { tablet, status, error: error?.code, warnings });
    this.update(result);
  }

  private elapsedMs(): number {
    return Math.round(performance.now() - (this.startedAt ?? performance.now()));
  }

  private update(changes: Partial<TabletResult>): void {
    this.onChange(Object.assign(this.result, changes));
  }
}
