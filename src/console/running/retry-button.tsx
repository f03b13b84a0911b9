import { RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTablets } from '../api/queries';
import { useAction } from '../api/use-action';
import { plural } from '../lib/format';
import { openPlan } from '../plan/open-plan';
import { Button } from '../ui/button';
import { toast } from '../ui/toast';
import type { LiveRun } from './progress';
import { startRun } from './run-queries';

/** Repeats a run on the tablets that it failed on. A provisioning shows its plan again first. */
export function RetryButton({ run }: { run: LiveRun }): ReactNode {
  const fleet = useTablets().data ?? [];
  const tablets = run.devices
    .filter(({ error }) => error)
    .flatMap(({ serial, place }) => {
      const tablet =
        fleet.find(({ id }) => id === serial) ?? fleet.find((one) => place && one.place === place);
      return tablet ? [tablet.id] : [];
    });
  const repeat = useAction({
    mutationFn: () => startRun({ ...run.options, kind: run.kind, devices: tablets }),
    onError: ({ message }) => toast(`The run did not start. ${message}`),
  });
  const retry = (): void =>
    run.kind === 'provision' ? openPlan({ tablets, options: run.options }) : repeat.mutate();
  if (tablets.length === 0) return null;
  return (
    <Button icon={RotateCw} busy={repeat.isPending} onClick={retry}>
      Retry {plural(tablets.length, 'tablet')}
    </Button>
  );
}
