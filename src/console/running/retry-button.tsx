import { RotateCw } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTablets } from '../api/queries';
import { useAction } from '../api/use-action';
import { plural } from '../lib/format';
import { openPlan } from '../plan/open-plan';
import { RetireDialog } from '../plan/retire-dialog';
import { Button } from '../ui/button';
import { toast } from '../ui/toast';
import type { LiveRun } from './progress';
import { startRun } from './run-queries';

/** Repeats a run on the tablets that it failed on. Provisioning and retiring show a plan first. */
export function RetryButton({ run }: { run: LiveRun }): ReactNode {
  const [isRetiring, setRetiring] = useState(false);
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
  const retry = (): void => {
    if (run.kind === 'provision') openPlan({ tablets, options: run.options });
    else if (run.kind === 'retire') setRetiring(true);
    else repeat.mutate();
  };
  if (tablets.length === 0) return null;
  return (
    <>
      <Button icon={RotateCw} busy={repeat.isPending} onClick={retry}>
        Retry {plural(tablets.length, 'tablet')}
      </Button>
      {isRetiring && (
        <RetireDialog
          tablets={tablets.map((id) => ({ id }))}
          options={run.options}
          onClose={() => setRetiring(false)}
        />
      )}
    </>
  );
}
