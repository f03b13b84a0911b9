import type { ReactNode } from 'react';
import { useTablets } from '../api/queries';
import type { Restart, TabletProgress } from '../api/types';
import { isWithoutRoot } from '../fleet/tablet-words';
import { plural, someOf } from '../lib/format';
import { isOver, type LiveRun } from '../running/progress';
import { resultName } from '../running/run-words';
import { Button } from '../ui/button';
import { Notice } from '../ui/notice';

interface Props {
  plan: LiveRun | undefined;
  onWithoutRoot: () => void;
}

export function PlanSummary({ plan, onWithoutRoot }: Props): ReactNode {
  const fleet = useTablets().data ?? [];
  if (!plan || plan.status === 'running') {
    const read = plan
      ? `${plan.devices.filter(isOver).length} of ${plan.devices.length} read. `
      : '';
    return (
      <Notice tone="info" title="Reading the tablets…">
        {read}Nothing is changed until you confirm.
      </Notice>
    );
  }
  if (plan.status !== 'finished') {
    return (
      <Notice tone="warn" title="The plan was cut short">
        Close this and choose Provision again.
      </Notice>
    );
  }
  const changing = plan.devices.filter(({ status }) => status === 'would-change');
  const failed = plan.devices.filter(({ error }) => error);
  const removals = changing.reduce((sum, { changes }) => sum + (changes?.removed ?? 0), 0);
  const mayLackRoot =
    plan.options.withoutRoot === true ||
    fleet.some((one) => isWithoutRoot(one) && changing.some(({ serial }) => serial === one.id));
  const title =
    changing.length > 0 ? `${plural(changing.length, 'tablet')} will change` : 'Nothing to change';
  const sentences = [
    changing.length > 0 && restartWords(changing),
    changing.length > 0 &&
      (mayLackRoot ? 'Only tablets with root are backed up first.' : 'Each is backed up first.'),
    removals > 0 &&
      `${plural(removals, 'saved network')} will be deleted; open a tablet below to see which.`,
    failed.length > 0 &&
      `${someOf(failed.map(resultName))} cannot be provisioned now and will be left out.`,
    changing.length === 0 && failed.length === 0 && 'Your networks are already in place.',
    ...plan.warnings,
  ];
  const cure = !plan.options.withoutRoot &&
    failed.some(({ error }) => error?.cure?.code === 'without-root') && (
      <Button onClick={onWithoutRoot}>Plan without root</Button>
    );
  return (
    <div role="status">
      <Notice
        tone={failed.length > 0 || removals > 0 ? 'warn' : 'info'}
        title={title}
        action={cure}
      >
        {sentences.filter(Boolean).join(' ')}
      </Notice>
    </div>
  );
}

function restartWords(changing: TabletProgress[]): string {
  if (changing.every(({ restart }) => restart?.of === 'nothing')) return 'Nothing restarts.';
  const sentence = (of: Restart['of'], words: (which: string) => string): string[] => {
    const { length } = changing.filter(({ restart }) => restart?.of === of);
    return length > 0 ? [words(plural(length, 'tablet'))] : [];
  };
  return [
    ...sentence('android', (which) => `Android restarts on ${which}, which closes open apps.`),
    ...sentence('wifi', (which) => `Wi-Fi goes off for a moment on ${which}.`),
  ].join(' ');
}
