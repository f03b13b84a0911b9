import { type ReactNode, useState } from 'react';
import { refresh } from '../api/cache';
import { send } from '../api/client';
import { useSession } from '../api/queries';
import type { SessionView } from '../api/types';
import { useAction } from '../api/use-action';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import { SelectField } from '../ui/fields';
import { ErrorNotice, Notice } from '../ui/notice';
import { toast } from '../ui/toast';

const MODES = {
  off: 'Nothing: watch is off',
  audit: 'Audit it, and change nothing',
  fix: 'Audit it, and repair it if wifleet has provisioned it before',
  enrol: 'Provision it, even if it is new',
};
type Mode = keyof typeof MODES;

export function WatchCard(): ReactNode {
  const saved = modeOf(useSession().data?.watch ?? null);
  const [chosen, setChosen] = useState<Mode>();
  const mode = chosen ?? saved;
  const save = useAction({
    mutationFn: () => send('PUT', '/api/service/watch', { mode }),
    onSuccess: async () => {
      await refresh('session');
      setChosen(undefined);
      toast(mode === 'off' ? 'Watch is off.' : 'Watch is on.');
    },
  });
  return (
    <Card title="Watch" note={saved === 'off' ? 'Off' : 'On'}>
      <div className="padded stack">
        <p>With watch on, you only swap cables. wifleet remembers your choice when it restarts.</p>
        <SelectField
          label="When a tablet is plugged in"
          value={mode}
          options={MODES}
          onChange={setChosen}
        />
        {(mode === 'fix' || mode === 'enrol') && (
          <Notice tone="warn">
            Every change that you save then goes to the attached tablets at once, with no plan to
            confirm.
            {mode === 'enrol' && ' Every rooted device on the hubs gets your networks.'}
          </Notice>
        )}
        <Button disabled={mode === saved} busy={save.isPending} onClick={() => save.mutate()}>
          Save
        </Button>
        <ErrorNotice error={save.error} />
      </div>
    </Card>
  );
}

function modeOf(watch: SessionView['watch']): Mode {
  if (!watch) return 'off';
  if (watch.enrol) return 'enrol';
  return watch.fix ? 'fix' : 'audit';
}
