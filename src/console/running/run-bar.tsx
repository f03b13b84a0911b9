import { CircleCheck, LoaderCircle, TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useIsAdmin } from '../api/queries';
import { useAction } from '../api/use-action';
import { plural, someOf } from '../lib/format';
import { links } from '../lib/route';
import { Button } from '../ui/button';
import { toast } from '../ui/toast';
import { dismiss } from './followed';
import { fractionDone, isOver, type LiveRun } from './progress';
import { RetryButton } from './retry-button';
import { cancelRun } from './run-queries';
import { outcomeWords, resultName, runName } from './run-words';

const DOING = {
  provision: 'Provisioning',
  audit: 'Auditing',
  rollback: 'Rolling back',
  retire: 'Retiring',
};

export function RunBar({ run }: { run: LiveRun }): ReactNode {
  const isAdmin = useIsAdmin();
  const cancel = useAction({
    mutationFn: () => cancelRun(run.id),
    onError: ({ message }) => toast(`The run was not cancelled. ${message}`),
  });
  const isRunning = run.status === 'running';
  const isStopping = cancel.isPending || cancel.isSuccess || run.cancelRequested;
  const total = run.devices.length;
  const done = run.devices.filter(isOver).length;
  const covered = run.devices.reduce((sum, tablet) => sum + fractionDone(tablet), 0);
  const hasTrouble = run.devices.some(
    ({ error, status }) => error ?? (status === 'drifted' || status === 'written'),
  );
  const undone = run.devices.filter(({ error }) => error).map(resultName);
  const Icon = isRunning ? LoaderCircle : hasTrouble ? TriangleAlert : CircleCheck;

  return (
    <div className={`run-bar tone-${isRunning ? 'info' : hasTrouble ? 'warn' : 'good'}`}>
      <Icon />
      <div className="grow">
        <p role="status">
          <strong>
            {isRunning
              ? `${DOING[run.kind]} ${plural(total, 'tablet')}`
              : `${runName(run)} ${run.status}`}
          </strong>
          {!isRunning && <span className="muted">{outcomeWords(run.devices, run)}</span>}
          {!isRunning && undone.length > 0 && <span>Not done: {someOf(undone)}</span>}
        </p>
        {isRunning && (
          <p className="muted">
            {isStopping
              ? 'Stopping. Tablets that are being changed are finished first.'
              : `${done} of ${total} done. Leave them plugged in.`}
          </p>
        )}
      </div>
      {isRunning && <progress aria-label="Progress of the run" max={total} value={covered} />}
      <a href={links.run(run.id)}>Details</a>
      {isAdmin && isRunning && (
        <Button busy={isStopping} onClick={() => cancel.mutate()}>
          Cancel run
        </Button>
      )}
      {isAdmin && !isRunning && <RetryButton run={run} />}
      {!isRunning && (
        <Button look="quiet" icon={X} aria-label="Dismiss" onClick={() => dismiss(run.id)} />
      )}
    </div>
  );
}
