import type { ReactNode } from 'react';
import type { DeviceView } from '../api/types';

interface Props {
  label?: string;
  devices: DeviceView[];
  selected: ReadonlySet<string>;
  onSelect: (ids: string[], isOn: boolean) => void;
}

/** Selects several tablets, and shows whether none, some or all of them are selected. */
export function SelectBox({ label, devices, selected, onSelect }: Props): ReactNode {
  const ids = devices.map(({ id }) => id);
  const count = ids.filter((id) => selected.has(id)).length;
  return (
    <input
      type="checkbox"
      aria-label={label}
      checked={count > 0 && count === ids.length}
      ref={(input) => {
        if (input) input.indeterminate = count > 0 && count < ids.length;
      }}
      onChange={(event) => onSelect(ids, event.target.checked)}
    />
  );
}
