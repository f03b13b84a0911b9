import type { ReactNode } from 'react';
import { type Count, COUNTS } from './tablet-words';

const ALWAYS_SHOWN: Count[] = ['in-sync', 'out-of-date', 'drifted', 'failed'];

interface Props {
  countOf: (state: Count) => number;
  chosen: Count | null;
  onChoose: (state: Count | null) => void;
}

export function StateCounts({ countOf, chosen, onChoose }: Props): ReactNode {
  return (
    <div className="counts" role="group" aria-label="Filter by state">
      {(Object.keys(COUNTS) as Count[]).map((state) => {
        const { label, icon: Icon, tone, meaning } = COUNTS[state];
        const count = countOf(state);
        if (count === 0 && state !== chosen && !ALWAYS_SHOWN.includes(state)) return null;
        return (
          <button
            key={state}
            type="button"
            className={`count tone-${count > 0 ? tone : 'plain'}`}
            title={meaning}
            aria-pressed={state === chosen}
            onClick={() => onChoose(state === chosen ? null : state)}
          >
            <Icon />
            <strong>{count}</strong> <span>{label}</span>
          </button>
        );
      })}
    </div>
  );
}
