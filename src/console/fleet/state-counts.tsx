import type { ReactNode } from 'react';
import { type ShownState, STATES } from './device-words';

const ALWAYS_SHOWN: ShownState[] = ['in-sync', 'out-of-date', 'drifted', 'failed'];

interface Props {
  /** One for each tablet. */
  states: ShownState[];
  chosen: ShownState | null;
  onChoose: (state: ShownState | null) => void;
}

export function StateCounts({ states, chosen, onChoose }: Props): ReactNode {
  return (
    <div className="counts" role="group" aria-label="Filter by state">
      {(Object.keys(STATES) as ShownState[]).map((state) => {
        const { label, icon: Icon, tone, meaning } = STATES[state];
        const count = states.filter((other) => other === state).length;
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
