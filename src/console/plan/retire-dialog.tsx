import { type ReactNode, useState } from 'react';
import { problemOf } from '../api/client';
import type { RunOptions, TabletView } from '../api/types';
import { useAction } from '../api/use-action';
import { plural } from '../lib/format';
import { ResultList } from '../running/result-list';
import { startRun } from '../running/run-queries';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { ErrorNotice, Notice } from '../ui/notice';
import { PlanWarnings } from './plan-warnings';
import { usePlan } from './use-plan';

interface Props {
  tablets: Pick<TabletView, 'id'>[];
  options?: RunOptions;
  onStarted?: () => void;
  onClose: () => void;
}

/** Shows what retiring would remove, and then does just that. */
export function RetireDialog({ tablets, options: given, onStarted, onClose }: Props): ReactNode {
  const [ids] = useState(tablets.map(({ id }) => id));
  const [options, setOptions] = useState<RunOptions>({ withoutRoot: given?.withoutRoot });
  const { plan, error, planAgain } = usePlan(ids, options, 'retire');
  const results = plan?.status === 'finished' ? plan.devices : [];
  // Results come in the order of the selection.
  const ready = ids.filter((_, at) => results[at] && !results[at].error);
  const removals = results.reduce((sum, { changes }) => sum + (changes?.removed ?? 0), 0);
  const start = useAction({
    mutationFn: () =>
      startRun({ kind: 'retire', devices: ready, ...options, previewId: plan?.previewId }),
    onSuccess: () => {
      onStarted?.();
      onClose();
    },
    onError: (refusal) => {
      if (problemOf(refusal)?.code === 'STALE_PREVIEW') planAgain();
    },
  });
  const cure = !options.withoutRoot &&
    results.some((result) => result.error?.cure?.code === 'without-root') && (
      <Button onClick={() => setOptions({ withoutRoot: true })}>Plan without root</Button>
    );
  const confirm = (
    <Button type="submit" look="danger" disabled={ready.length === 0} busy={start.isPending}>
      {ready.length > 0 ? `Retire ${plural(ready.length, 'tablet')}` : 'Retire'}
    </Button>
  );
  return (
    <Dialog
      wide
      title={`Retire ${plural(ids.length, 'tablet')}?`}
      actions={confirm}
      onSubmit={() => start.mutate()}
      onClose={onClose}
    >
      <ErrorNotice error={error ?? start.error} />
      {!error && (
        <div role="status">
          {!plan || plan.status === 'running' ? (
            <Notice tone="info" title="Reading the tablets…">
              Nothing is changed until you confirm.
            </Notice>
          ) : (
            <Notice
              tone="warn"
              title={
                ready.length > 0
                  ? `${plural(removals, 'saved network')} will be deleted`
                  : 'No tablet can be retired now'
              }
              action={cure}
            >
              Retiring takes every network of your list off a tablet, and leaves its own. It gets
              none again until you reinstate it.
              {ready.length < ids.length && ' A tablet that cannot be read is left out.'}
            </Notice>
          )}
        </div>
      )}
      {plan && <PlanWarnings plan={plan} />}
      {plan && (
        <div className="card scrolls">
          <ResultList run={plan} tablets={plan.devices} />
        </div>
      )}
    </Dialog>
  );
}
