import { type ReactNode, useState } from 'react';
import { useTablets } from '../api/queries';
import type { RunOptions } from '../api/types';
import { useAction } from '../api/use-action';
import { plural } from '../lib/format';
import { startRun } from '../running/run-queries';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { ErrorNotice } from '../ui/notice';
import { PlanList } from './plan-list';
import { PlanOptions } from './plan-options';
import { PlanSummary } from './plan-summary';
import { PlanWarnings } from './plan-warnings';
import { usePlan } from './use-plan';

export interface PlanRequest {
  tablets: string[];
  options?: RunOptions;
  onStarted?: () => void;
}

interface Props extends PlanRequest {
  onClose: () => void;
}

export function PlanDialog({ tablets, options: given, onStarted, onClose }: Props): ReactNode {
  const [options, setOptions] = useState<RunOptions>(given ?? {});
  const { prune, method, withoutRoot, reboot } = options;
  const question = { prune, method, withoutRoot, reboot };
  const { plan, error } = usePlan(tablets, question);
  const fleet = useTablets().data ?? [];
  // As they were before the plan, which itself notes that a tablet is in sync.
  const [settled] = useState(
    () =>
      new Set(fleet.filter((one) => one.state === 'in-sync' && one.enrolledAt).map(({ id }) => id)),
  );

  // Results come in the order of the selection.
  const whose = (status: string): string[] =>
    plan?.status === 'finished'
      ? tablets.filter((_, at) => plan.devices[at]?.status === status)
      : [];
  const changing = whose('would-change');
  // Only a real run enrols a tablet and notes which networks are ours, even with nothing to write.
  const unrecorded = whose('unchanged').filter((id) => !settled.has(id));
  const chosen = [...changing, ...unrecorded];
  const start = useAction({
    mutationFn: () => startRun({ kind: 'provision', devices: chosen, ...question }),
    onSuccess: () => {
      onStarted?.();
      onClose();
    },
  });
  const confirm = (
    <Button
      type="submit"
      look={prune ? 'danger' : 'primary'}
      disabled={chosen.length === 0}
      busy={start.isPending}
    >
      {confirmWords(changing.length, unrecorded.length)}
    </Button>
  );

  return (
    <Dialog
      wide
      title={`Plan for ${plural(tablets.length, 'tablet')}`}
      actions={confirm}
      onSubmit={() => start.mutate()}
      onClose={onClose}
    >
      <ErrorNotice error={error ?? start.error} />
      {!error && (
        <PlanSummary
          plan={plan}
          onWithoutRoot={() => setOptions({ ...options, withoutRoot: true })}
        />
      )}
      {plan && <PlanWarnings plan={plan} />}
      {plan && <PlanList plan={plan} />}
      <PlanOptions options={options} onChange={setOptions} />
    </Dialog>
  );
}

function confirmWords(changing: number, unrecorded: number): string {
  if (changing > 0) return `Provision ${plural(changing, 'tablet')}`;
  return unrecorded > 0 ? `Record ${plural(unrecorded, 'tablet')} as provisioned` : 'Provision';
}
