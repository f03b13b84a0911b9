import { RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { useDevices } from '../api/queries';
import { useAction } from '../api/use-action';
import { plural } from '../lib/format';
import { openPlan } from '../plan/open-plan';
import { Button } from '../ui/button';
import { toast } from '../ui/toast';
import type { LiveRun } from './progress';
import { startRun } from './run-queries';

/** Repeats a run on the tablets that it failed on. A provisioning shows its plan again first. */
export function RetryButton({ run }: { run: LiveRun }): ReactNode {
  const fleet = useDevices().data ?? [];
  const devices = run.devices
    .filter(({ error }) => error)
    .flatMap(({ serial, place }) => {
      const device =
        fleet.find(({ id }) => id === serial) ?? fleet.find((one) => place && one.place === place);
      return device ? [device.id] : [];
    });
  const repeat = useAction({
    mutationFn: () => startRun({ ...run.options, kind: run.kind, devices }),
    onError: ({ message }) => toast(`The run did not start. ${message}`),
  });
  const retry = (): void =>
    run.kind === 'provision' ? openPlan({ devices, options: run.options }) : repeat.mutate();
  if (devices.length === 0) return null;
  return (
    <Button icon={RotateCw} busy={repeat.isPending} onClick={retry}>
      Retry {plural(devices.length, 'tablet')}
    </Button>
  );
}
