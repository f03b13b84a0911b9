import { Tags } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { DeviceView } from '../api/types';
import { plural } from '../lib/format';
import { RunButtons } from '../running/run-buttons';
import { Button } from '../ui/button';
import { GroupDialog } from './group-dialog';

interface Props {
  shown: DeviceView[];
  isFiltered: boolean;
  selected: DeviceView[];
  onDone: () => void;
}

/** With nothing selected, the buttons act on every tablet on show that is plugged in. */
export function FleetActions({ shown, isFiltered, selected, onDone }: Props): ReactNode {
  const [isGrouping, setGrouping] = useState(false);
  const hasSelection = selected.length > 0;
  const targets = hasSelection ? selected : shown.filter(({ attached }) => attached);
  const scope = hasSelection || isFiltered ? plural(targets.length, 'tablet') : 'all';
  return (
    <div className="row">
      {hasSelection && (
        <Button icon={Tags} onClick={() => setGrouping(true)}>
          Groups…
        </Button>
      )}
      <RunButtons
        devices={targets.map(({ id }) => id)}
        scope={targets.length > 0 ? scope : undefined}
        onProvision={onDone}
      />
      {isGrouping && <GroupDialog devices={selected} onClose={() => setGrouping(false)} />}
    </div>
  );
}
