import {
  Archive,
  Ban,
  CircleCheck,
  CircleDashed,
  CircleX,
  Clock,
  GitCompareArrows,
  LoaderCircle,
  PencilLine,
  Pointer,
  Power,
  RotateCw,
  Undo2,
  Unplug,
  WifiOff,
  Zap,
} from 'lucide-react';
import type {
  ErrorCode,
  Restart,
  ResultStatus,
  RunSummary,
  Step,
  TabletProgress,
} from '../api/types';
import { dotted, number } from '../lib/format';
import type { Look } from '../ui/badge';

const STEP_LABELS: Record<Step, string> = {
  probe: 'Connecting',
  wait: 'Waiting for another run',
  read: 'Reading networks',
  quiet: 'Pausing Wi-Fi',
  backup: 'Backing up',
  push: 'Sending',
  install: 'Installing',
  apply: 'Changing networks',
  start: 'Starting Wi-Fi',
  reboot: 'Rebooting',
  verify: 'Verifying',
  'roll-back': 'Putting the backup back',
  restore: 'Tidying up',
  reconnect: 'Reconnecting',
};

const ANDROID_STEP_LABELS = {
  ...STEP_LABELS,
  quiet: 'Stopping Android',
  start: 'Starting Android',
};

export function stepLabel(step: Step, { release }: TabletProgress): string {
  return (Number.parseInt(release) < 8 ? STEP_LABELS : ANDROID_STEP_LABELS)[step];
}

const RESTART_LOOKS: Record<Restart['of'], Look> = {
  nothing: { label: 'No restart', icon: Zap, tone: 'good' },
  wifi: { label: 'Wi-Fi restarts', icon: WifiOff, tone: 'info' },
  android: { label: 'Android restarts', icon: RotateCw, tone: 'warn' },
};
const REBOOTS: Look = { label: 'Reboots', icon: Power, tone: 'warn' };

export function plannedRestart(
  { status, restart }: TabletProgress,
  reboot?: boolean,
): { look: Look; why: string } | undefined {
  if (status !== 'would-change' || !restart) return undefined;
  const look = reboot && restart.of === 'android' ? REBOOTS : RESTART_LOOKS[restart.of];
  return { look, why: restart.why };
}

export function keptRunning({ status, restart, steps }: TabletProgress): boolean {
  // A retry may have taken the store method, whatever was planned.
  const wasStopped = steps.some(({ step }) => step === 'quiet');
  return status === 'provisioned' && restart?.of === 'nothing' && !wasStopped;
}

export function appliedWords({ step, applied }: TabletProgress): string | undefined {
  return step === 'apply' && applied
    ? `${number(applied.done)} of ${number(applied.total)} done`
    : undefined;
}

export const RESULT_LOOKS: Record<ResultStatus, Look> = {
  provisioned: { label: 'Provisioned', icon: CircleCheck, tone: 'good' },
  'in-sync': { label: 'In sync', icon: CircleCheck, tone: 'good' },
  unchanged: { label: 'Already in sync', icon: CircleCheck, tone: 'good' },
  written: { label: 'Written, unconfirmed', icon: CircleDashed, tone: 'warn' },
  'would-change': { label: 'To change', icon: PencilLine, tone: 'info' },
  drifted: { label: 'Drifted', icon: GitCompareArrows, tone: 'drift' },
  'rolled-back': { label: 'Rolled back', icon: Undo2, tone: 'info' },
  failed: { label: 'Failed', icon: CircleX, tone: 'bad' },
  running: { label: 'In progress', icon: LoaderCircle, tone: 'info' },
  pending: { label: 'Waiting', icon: Clock, tone: 'plain' },
};

export const RETIRED: Look = { label: 'Retired', icon: Archive, tone: 'plain' };
const NOTHING_TO_REMOVE: Look = { ...RETIRED, label: 'Nothing to remove' };

export const CANCELLED: Look = { label: 'Cancelled', icon: Ban, tone: 'plain' };

const FAILED_AND_ROLLED_BACK: Look = {
  ...RESULT_LOOKS.failed,
  label: 'Failed, rolled back',
};

export const NEEDS_TAP: Look = { label: 'Needs a tap', icon: Pointer, tone: 'warn' };
const NOT_PLUGGED_IN: Look = { label: 'Not plugged in', icon: Unplug, tone: 'warn' };

/** These runs failed with nothing wrong on the tablet. */
const UNREACHED: Partial<Record<ErrorCode, Look>> = {
  CANCELLED,
  NOT_ATTACHED: NOT_PLUGGED_IN,
  UNAUTHORIZED: NEEDS_TAP,
  ROOT_UNANSWERED: NEEDS_TAP,
  STALE_PREVIEW: { label: 'Changed since the plan', icon: PencilLine, tone: 'warn' },
};

export function resultName({ name, serial }: TabletProgress): string {
  return name ?? serial;
}

export function resultLook(
  tablet: TabletProgress,
  run?: Pick<RunSummary, 'kind' | 'options'>,
): Look {
  const { status, step, error } = tablet;
  const unreached = error && UNREACHED[error.code];
  if (unreached) return unreached;
  if (error && status === 'rolled-back') return FAILED_AND_ROLLED_BACK;
  return step && status === 'running'
    ? { ...RESULT_LOOKS.running, label: stepLabel(step, tablet) }
    : statusLook(status, run);
}

function statusLook(status: ResultStatus, run?: Pick<RunSummary, 'kind' | 'options'>): Look {
  if (run?.kind === 'retire' && (status === 'provisioned' || status === 'unchanged'))
    return run.options.dryRun ? NOTHING_TO_REMOVE : RETIRED;
  return RESULT_LOOKS[status];
}

/** How many tablets of a listed run have each look, in the words that `resultLook` has for each. */
export function countLooks(run: RunSummary): [Look, number][] {
  const counts = new Map<Look, number>();
  const add = (look: Look, count: number): void => {
    counts.set(look, (counts.get(look) ?? 0) + count);
  };
  for (const status of Object.keys(RESULT_LOOKS) as ResultStatus[]) {
    const hasFailed = status === 'rolled-back' && run.kind !== 'rollback';
    add(hasFailed ? FAILED_AND_ROLLED_BACK : statusLook(status, run), run.counts[status] ?? 0);
  }
  for (const { code, count } of run.failures ?? []) {
    add(RESULT_LOOKS.failed, -count);
    add(UNREACHED[code] ?? RESULT_LOOKS.failed, count);
  }
  return [...counts].filter(([, count]) => count > 0);
}

/** Such as "2 need a tap". */
export function countWords(label: string, count: number): string {
  const words = count > 1 && label === NEEDS_TAP.label ? 'need a tap' : label.toLowerCase();
  return `${number(count)} ${words}`;
}

export function runName({ kind, options }: RunSummary): string {
  if (options.dryRun) return 'Plan';
  return { provision: 'Provision', audit: 'Audit', rollback: 'Rollback', retire: 'Retire' }[kind];
}

export function optionWords({ options }: RunSummary): string {
  return dotted(
    options.prune && 'removing other networks',
    options.takeOver && 'removing networks of other groups',
    options.reboot && 'with a reboot',
    options.method === 'store' && 'replacing the store',
    options.withoutRoot && 'including tablets without root',
    options.strict && 'strict',
  );
}

/** Such as "5 provisioned · 1 failed". */
export function outcomeWords(
  tablets: TabletProgress[],
  run: Pick<RunSummary, 'kind' | 'options'>,
): string {
  const counts = new Map<string, number>();
  for (const { label } of tablets.map((tablet) => resultLook(tablet, run)))
    counts.set(label, (counts.get(label) ?? 0) + 1);
  const live = tablets.filter(keptRunning).length;
  const isAllLive = live === tablets.filter(({ status }) => status === 'provisioned').length;
  return dotted(
    ...[...counts].map(([label, count]) => countWords(label, count)),
    live > 0 && (isAllLive ? 'no restart' : `${number(live)} with no restart`),
  );
}

export function changeWords({ changes, status }: TabletProgress): string {
  if (!changes || (status !== 'would-change' && status !== 'provisioned' && status !== 'written'))
    return '';
  const { added, changed, removed } = changes;
  const verbs =
    status === 'would-change'
      ? ['to add', 'to update', 'to remove']
      : ['added', 'updated', 'removed'];
  const parts = [added, changed, removed].map(
    (count, index) => count > 0 && `${number(count)} ${verbs[index] ?? ''}`,
  );
  return dotted(...parts) || 'Repair only';
}
