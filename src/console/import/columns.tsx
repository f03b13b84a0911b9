import { type ReactNode, useState } from 'react';
import type { ColumnMap, ImportColumn } from '../api/types';
import { FIELD_LABELS } from '../networks/network-words';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import { SelectField, TextField } from '../ui/fields';
import { Notice } from '../ui/notice';
import { choose, fieldOf } from './column-choices';

interface Props {
  columns: ImportColumn[];
  map: ColumnMap;
  /** Why the service could not settle the columns. */
  trouble: string | undefined;
  onChange: (map: ColumnMap) => void;
}

const OPTIONS = { '': 'Ignore', ...FIELD_LABELS };

export function Columns({ columns, map, trouble, onChange }: Props): ReactNode {
  return (
    <Card title="Columns" note="Correct any that were read wrongly.">
      <div className="padded stack">
        {trouble && (
          <Notice tone="warn" title="Say what the columns hold">
            {trouble}
          </Notice>
        )}
        {columns.every(({ header }) => !header) && (
          <HeadingForm onSubmit={(ssid) => onChange({ ssid })} />
        )}
        <div className="column-grid">
          {columns.map((column) => (
            <SelectField
              key={column.letter}
              label={
                column.header ? `${column.letter}: ${column.header}` : `Column ${column.letter}`
              }
              value={fieldOf(column, map)}
              options={OPTIONS}
              onChange={(field) => onChange(choose(columns, map, column, field))}
            />
          ))}
        </div>
      </div>
    </Card>
  );
}

/** The service never shows a row that it does not know for a header, as it may hold a password. */
function HeadingForm({ onSubmit }: { onSubmit: (heading: string) => void }): ReactNode {
  const [heading, setHeading] = useState('');
  return (
    <form
      className="heading-form"
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit(heading.trim());
      }}
    >
      <TextField
        label="Heading above the network names"
        hint="If the file has headings, type this one. If it has none, choose below: every row is then read as a network."
        required
        value={heading}
        onChange={setHeading}
      />
      <Button type="submit">Use this heading</Button>
    </form>
  );
}
