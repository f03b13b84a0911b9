import { RotateCw } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useDevices } from '../api/queries';
import { useAction } from '../api/use-action';
import { plural } from '../lib/format';
import { Button } from '../ui/button';
import { toast } from '../ui/toast';
import { PlanDialog } from '../plan/plan-dialog';
import type { LiveRun } from './progress';
import { startRun } from './run-queries';

/** Repeats a run on the tablets that it failed on. A provisioning shows its plan again first. */
export function RetryButton({ run }: { run: LiveRun }): ReactNode {
  const fleet = useDevices().data ?? [];
  const [planned, setPlanned] = useState<string[]>();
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
  return (
    <>
      {devices.length > 0 && (
        <Button
          icon={RotateCw}
          busy={repeat.isPending}
          onClick={() => (run.kind === 'provision' ? setPlanned(devices) : repeat.mutate())}
        >
          Retry {plural(devices.length, 'tablet')}
        </Button>
      )}
      {planned && (
        <PlanDialog devices={planned} options={run.options} onClose={() => setPlanned(undefined)} />
      )}
    </>
  );
}
