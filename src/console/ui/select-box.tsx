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

interface RowProps {
  id: string;
  label: string;
  checked: boolean;
  onSelect: (ids: string[], isOn: boolean) => void;
}

let lastClicked: string | undefined;

/** Selects one row. With Shift, it selects every row from the one that was clicked last. */
export function RowSelectBox({ id, label, checked, onSelect }: RowProps): ReactNode {
  return (
    <input
      type="checkbox"
      data-row={id}
      aria-label={label}
      checked={checked}
      onChange={({ nativeEvent, target }) => {
        const isRange = nativeEvent instanceof MouseEvent && nativeEvent.shiftKey;
        onSelect(isRange ? rowsBetween(lastClicked, id) : [id], target.checked);
        lastClicked = id;
      }}
    />
  );
}

/** Only the page knows the order in which the rows are shown. */
function rowsBetween(first: string | undefined, last: string): string[] {
  const boxes = document.querySelectorAll<HTMLElement>('[data-row]');
  const ids = [...boxes].flatMap((box) => box.dataset.row ?? []);
  if (first === undefined || !ids.includes(first)) return [last];
  const ends = [ids.indexOf(first), ids.indexOf(last)];
  return ids.slice(Math.min(...ends), Math.max(...ends) + 1);
}
