import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { RunOptions } from '../api/types';
import { plural } from '../lib/format';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { CheckField } from '../ui/fields';
import { ErrorNotice } from '../ui/notice';
import { PlanSummary } from './plan-summary';
import { ResultList } from './result-list';
import { startRun } from './run-queries';
import { usePlan } from './use-plan';

interface Props {
  devices: string[];
  options?: RunOptions;
  onStarted?: () => void;
  onClose: () => void;
}

export function PlanDialog({ devices, options, onStarted, onClose }: Props): ReactNode {
  const [prune, setPrune] = useState(options?.prune ?? false);
  const [reboot, setReboot] = useState(options?.reboot ?? false);
  const { plan, error } = usePlan(devices, prune);
  // Results come in the order of the selection.
  const ready =
    plan?.status === 'finished' ? devices.filter((_, at) => !plan.devices[at]?.error) : [];
  const start = useMutation({
    mutationFn: () => startRun({ kind: 'provision', devices: ready, prune, reboot }),
    onSuccess: () => {
      onStarted?.();
      onClose();
    },
  });
  const confirm = (
    <Button
      type="submit"
      look={prune ? 'danger' : 'primary'}
      disabled={ready.length === 0}
      busy={start.isPending}
    >
      {ready.length > 0 ? `Provision ${plural(ready.length, 'tablet')}` : 'Provision'}
    </Button>
  );

  return (
    <Dialog
      wide
      title={`Plan for ${plural(devices.length, 'tablet')}`}
      actions={confirm}
      onSubmit={() => start.mutate()}
      onClose={onClose}
    >
      <ErrorNotice error={error ?? start.error} />
      {!error && <PlanSummary plan={plan} />}
      {plan && (
        <div className="card scrolls">
          <ResultList run={plan} />
        </div>
      )}
      <div className="columns">
        <CheckField
          label="Remove all other networks"
          hint="Also deletes networks that are not in your list, such as ones that staff added."
          checked={prune}
          onChange={setPrune}
        />
        <CheckField
          label="Restart each tablet that changes"
          hint="Proves that the networks survive a restart. It takes minutes and closes open apps."
          checked={reboot}
          onChange={setReboot}
        />
      </div>
    </Dialog>
  );
}
