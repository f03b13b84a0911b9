import type { ReactNode } from 'react';

interface Props {
  label?: string;
  ids: string[];
  selected: ReadonlySet<string>;
  onSelect: (ids: string[], isOn: boolean) => void;
}

/** Selects several rows, and shows whether none, some or all of them are selected. */
export function SelectBox({ label, ids, selected, onSelect }: Props): ReactNode {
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
