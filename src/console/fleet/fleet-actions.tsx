import { type ReactNode, useState } from 'react';
import type { TabletView } from '../api/types';
import { plural } from '../lib/format';
import { RetireDialog } from '../plan/retire-dialog';
import { RunButtons } from '../running/run-buttons';
import { Button } from '../ui/button';
import { ForgetDialog } from './forget-dialog';
import { GroupDialog } from './group-dialog';

interface Props {
  shown: TabletView[];
  isFiltered: boolean;
  selected: TabletView[];
  onDone: () => void;
}

/** With nothing selected, the buttons act on every tablet on show that is plugged in and in service. */
export function FleetActions({ shown, isFiltered, selected, onDone }: Props): ReactNode {
  const [dialog, setDialog] = useState<'groups' | 'retire' | 'forget'>();
  const close = (): void => setDialog(undefined);
  const hasSelection = selected.length > 0;
  const targets = hasSelection
    ? selected
    : shown.filter(({ attached, lifecycle }) => attached && lifecycle === 'active');
  const scope = hasSelection || isFiltered ? plural(targets.length, 'tablet') : 'all';
  return (
    <div className="row">
      {hasSelection && (
        <>
          <Button onClick={() => setDialog('groups')}>Groups…</Button>
          <Button onClick={() => setDialog('retire')}>Retire…</Button>
          <Button onClick={() => setDialog('forget')}>Forget…</Button>
        </>
      )}
      <RunButtons
        tablets={targets.map(({ id }) => id)}
        scope={targets.length > 0 ? scope : undefined}
        onProvision={onDone}
      />
      {dialog === 'groups' && <GroupDialog tablets={selected} onClose={close} />}
      {dialog === 'retire' && (
        <RetireDialog tablets={selected} onStarted={onDone} onClose={close} />
      )}
      {dialog === 'forget' && <ForgetDialog tablets={selected} onDone={onDone} onClose={close} />}
    </div>
  );
}
