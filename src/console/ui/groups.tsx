import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { useGroups } from '../api/queries';
import { splitGroups } from '../lib/format';
import { TextField } from './fields';

const MOST_SUGGESTIONS = 12;

export function GroupTags({ groups }: { groups: string[] }): ReactNode {
  return (
    <span className="tags">
      {groups.map((name) => (
        <span key={name} className="tag group truncate" title={name}>
          {name}
        </span>
      ))}
    </span>
  );
}

interface Props {
  value: string;
  onChange: (value: string) => void;
}

/** Chooses one group, or '' for all. It is not shown until there are groups. */
export function GroupFilter({ value, onChange }: Props): ReactNode {
  const names = new Set([...useGroups().map(({ name }) => name), ...splitGroups(value)]);
  if (names.size === 0) return null;
  return (
    <select aria-label="Group" value={value} onChange={(event) => onChange(event.target.value)}>
      <option value="">All groups</option>
      {[...names].map((name) => (
        <option key={name} value={name}>
          {name}
        </option>
      ))}
    </select>
  );
}

export function GroupsField(props: Props & { hint: string; error?: string }): ReactNode {
  const chosen = splitGroups(props.value.toLowerCase());
  const others = useGroups().filter(({ name }) => !chosen.includes(name));
  return (
    <div className="stack tight">
      <TextField label="Groups" {...props} hint={`Separate them with commas. ${props.hint}`} />
      <span className="tags">
        {others.slice(0, MOST_SUGGESTIONS).map(({ name }) => (
          <button
            key={name}
            type="button"
            className="tag"
            aria-label={`Add to ${name}`}
            onClick={() => props.onChange([...chosen, name].join(', '))}
          >
            <Plus />
            {name}
          </button>
        ))}
      </span>
    </div>
  );
}
