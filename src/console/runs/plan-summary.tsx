import type { ReactNode } from 'react';
import { plural } from '../lib/format';
import { Notice } from '../ui/notice';
import { isOver, type LiveRun } from './progress';

export function PlanSummary({ plan }: { plan?: LiveRun }): ReactNode {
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
  const failed = plan.devices.filter(({ error }) => error).length;
  const removals = changing.reduce((sum, { changes }) => sum + (changes?.removed ?? 0), 0);
  const title =
    changing.length > 0 ? `${plural(changing.length, 'tablet')} will change` : 'Nothing to change';
  const sentences = [
    changing.length > 0 &&
      'Each is backed up first. Wi-Fi goes off for a moment, and from Android 8 open apps close.',
    removals > 0 &&
      `${plural(removals, 'saved network')} will be deleted; open a tablet below to see which.`,
    failed > 0 && `${plural(failed, 'tablet')} cannot be provisioned now and will be left out.`,
    changing.length === 0 && failed === 0 && 'Your networks are already in place.',
    ...plan.warnings,
  ];
  return (
    <div role="status">
      <Notice tone={failed > 0 || removals > 0 ? 'warn' : 'info'} title={title}>
        {sentences.filter(Boolean).join(' ')}
      </Notice>
    </div>
  );
}
