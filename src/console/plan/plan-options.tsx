import { type ReactNode, useEffect, useRef } from 'react';
import type { RunOptions } from '../api/types';
import { CheckField } from '../ui/fields';

interface Props {
  options: RunOptions;
  onChange: (options: RunOptions) => void;
}

export function PlanOptions({ options, onChange }: Props): ReactNode {
  const details = useRef<HTMLDetailsElement>(null);
  const { withoutRoot, prune, takeOver, method, reboot } = options;
  const isInUse = [withoutRoot, prune, takeOver, method, reboot].some(Boolean);
  useEffect(() => {
    if (isInUse && details.current) details.current.open = true;
  }, [isInUse]);
  return (
    <details ref={details} className="advanced">
      <summary>
        Options <span className="muted">Without root, other networks, restarts</span>
      </summary>
      <div className="columns">
        <CheckField
          label="Include tablets without root"
          hint="Android 11, 12, 15 or 16; remembered for each. They get no backup, rollback, removal of other networks or Enterprise (EAP)."
          checked={options.withoutRoot ?? false}
          onChange={(isOn) => onChange({ ...options, withoutRoot: isOn || undefined })}
        />
        <CheckField
          label="Remove networks of other groups"
          hint="Deletes networks of your list that a tablet should not have, even if wifleet did not put them there."
          checked={options.takeOver ?? false}
          onChange={(takeOver) => onChange({ ...options, takeOver })}
        />
        <CheckField
          label="Remove all other networks"
          hint="Also deletes networks that are not in your list, such as ones that staff added."
          checked={options.prune ?? false}
          onChange={(prune) => onChange({ ...options, prune })}
        />
        <CheckField
          label="Always replace the Wi-Fi store"
          hint="Writes the whole file, even where Android could make the change with no restart."
          checked={options.method === 'store'}
          onChange={(isOn) => onChange({ ...options, method: isOn ? 'store' : undefined })}
        />
        <CheckField
          label="Reboot each tablet that changes"
          hint="Proves that the networks survive a reboot. It takes minutes and closes open apps."
          checked={options.reboot ?? false}
          onChange={(reboot) => onChange({ ...options, reboot })}
        />
      </div>
    </details>
  );
}
