import { type ReactNode, useState } from 'react';
import { problemOf } from '../api/client';
import { useTablets } from '../api/queries';
import type { RunOptions, TabletView } from '../api/types';
import { useAction } from '../api/use-action';
import { plural } from '../lib/format';
import type { LiveRun } from '../running/progress';
import { startRun } from '../running/run-queries';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { ErrorNotice, Notice } from '../ui/notice';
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

export function PlanDialog({ tablets, options: given = {}, onStarted, onClose }: Props): ReactNode {
  // A retry passes the options of its run, which may have been a dry run.
  const { dryRun, ...initial } = given;
  const [options, setOptions] = useState<RunOptions>(initial);
  const { plan, error, planAgain } = usePlan(tablets, options);
  const { changing, unrecorded, leftOut } = sortOut(tablets, plan, useTablets().data ?? []);
  const start = useAction({
    mutationFn: () => {
      // The service writes only what the plan showed. Those left out are sent to be counted.
      const devices = [...changing, ...unrecorded, ...leftOut];
      return startRun({ kind: 'provision', devices, ...options, previewId: plan?.previewId });
    },
    onSuccess: () => {
      onStarted?.();
      onClose();
    },
    onError: (refusal) => {
      if (isStale(refusal)) planAgain();
    },
  });
  const choose = (chosen: RunOptions): void => {
    start.reset();
    setOptions(chosen);
  };
  const confirm = (
    <Button
      type="submit"
      look={options.prune || options.takeOver ? 'danger' : 'primary'}
      disabled={changing.length + unrecorded.length === 0}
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
      {isStale(start.error) && !error ? (
        <Notice tone="bad" title="This is a new plan">
          The last one no longer held, so nothing was written. Read this one, and confirm again.
        </Notice>
      ) : (
        <ErrorNotice error={error ?? start.error} />
      )}
      {!error && (
        <PlanSummary plan={plan} onWithoutRoot={() => choose({ ...options, withoutRoot: true })} />
      )}
      {plan && <PlanWarnings plan={plan} />}
      {plan && <PlanList plan={plan} />}
      <PlanOptions options={options} onChange={choose} />
    </Dialog>
  );
}

function isStale(error: Error | null): boolean {
  return problemOf(error)?.code === 'STALE_PREVIEW';
}

/** Gives the ids of the tablets by what confirming does to them. */
function sortOut(
  ids: string[],
  plan: LiveRun | undefined,
  fleet: TabletView[],
): Record<'changing' | 'unrecorded' | 'leftOut', string[]> {
  const known = new Map(fleet.map((tablet) => [tablet.id, tablet]));
  // Results come in the order of the selection.
  const whose = (status: string): string[] =>
    plan?.status === 'finished' ? ids.filter((_, at) => plan.devices[at]?.status === status) : [];
  return {
    changing: whose('would-change'),
    // Only a real run enrols a tablet and notes which networks are ours, even with nothing to write.
    unrecorded: whose('unchanged').filter((id) => !needsNoRecord(known.get(id))),
    leftOut: whose('failed').filter((id) => known.has(id)),
  };
}

/** Provisioning leaves a tablet's own networks alone, so it cannot cure that kind of drift. */
function needsNoRecord(tablet: TabletView | undefined): boolean {
  // One that has left service since the plan was made cannot be recorded.
  if (tablet && tablet.lifecycle !== 'active') return true;
  return (
    !!tablet?.enrolledAt && (tablet.state === 'in-sync' || tablet.driftCause === 'own-networks')
  );
}

function confirmWords(changing: number, unrecorded: number): string {
  if (changing > 0) return `Provision ${plural(changing, 'tablet')}`;
  return unrecorded > 0 ? `Record ${plural(unrecorded, 'tablet')} as provisioned` : 'Provision';
}
