import { type ReactNode, useEffect, useState } from 'react';
import type { ColumnMap } from '../api/types';
import { CheckField, SelectField } from '../ui/fields';
import { Notice } from '../ui/notice';
import {
  byLetter,
  choose,
  type Column,
  type ColumnChoices,
  fieldOf,
  memoryKey,
  recall,
  remember,
} from './column-choices';

interface Props {
  list: 'networks' | 'tablets';
  /** Each field's label. */
  fields: Record<string, string>;
  columns: Column[];
  choices: ColumnChoices;
  /** Why the service could not settle the columns. */
  trouble: string | undefined;
  /** A JSON list has keys, and no first row. */
  hasRows?: boolean;
  onChange: (choices: ColumnChoices) => void;
}

/** Shows each column with its first values, and remembers the choices for the same headings. */
export function Columns({
  list,
  fields,
  columns,
  choices,
  trouble,
  hasRows = true,
  onChange,
}: Props): ReactNode {
  const { map, headerRow } = choices;
  const key = memoryKey(list, columns);
  const [handMade, setHandMade] = useState<ColumnMap>();
  const isUntouched = Object.keys(map).length === 0;
  const isHandMade = map === handMade && !isUntouched;
  const remembered = key !== undefined && !isHandMade ? recall(key) : undefined;
  useEffect(() => {
    if (remembered && isUntouched && headerRow !== 'none') onChange({ map: remembered, headerRow });
  });
  // The headings may arrive after the choices, when the admin says that the first row holds them.
  useEffect(() => {
    if (key !== undefined && isHandMade) remember(key, map);
  }, [key, isHandMade, map]);
  const change = (next: ColumnChoices): void => {
    setHandMade(next.map);
    onChange(next);
  };
  const isByHand = trouble !== undefined || !isUntouched || headerRow !== 'guess';
  return (
    <>
      {trouble && (
        <Notice tone="warn" title="Say what the columns hold">
          {trouble}
        </Notice>
      )}
      {remembered && <p className="muted">Chosen as you last did for these headings.</p>}
      {hasRows && isByHand && (
        <CheckField
          label="The first row holds headings"
          checked={headerRow === 'guess' ? key !== undefined : headerRow === 'first'}
          onChange={(isOn) =>
            change({ map: byLetter(columns, map), headerRow: isOn ? 'first' : 'none' })
          }
        />
      )}
      <div className="column-grid">
        {columns.map((column) => (
          <SelectField
            key={column.letter}
            label={column.header ? `${column.letter}: ${column.header}` : `Column ${column.letter}`}
            hint={column.samples?.join(' · ')}
            value={fieldOf(column, map)}
            options={{ '': 'Ignore', ...fields }}
            onChange={(field) => change({ map: choose(columns, map, column, field), headerRow })}
          />
        ))}
      </div>
    </>
  );
}
