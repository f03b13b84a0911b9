import type { ReactNode } from 'react';
import type { TabletView } from '../api/types';
import type { Selection } from '../lib/use-selection';
import type { ActivityOf } from '../running/use-tablet-activity';
import { SelectBox } from '../ui/select-box';
import { arrange } from './arrange';
import { Tile } from './tile';

export interface FleetViewProps {
  tablets: TabletView[];
  activityOf: ActivityOf;
  /** Absent for a viewer. */
  selection?: Selection;
}

export function Shelves({ tablets, activityOf, selection }: FleetViewProps): ReactNode {
  // A tablet that restarts during a run keeps its place.
  const shelves = arrange(
    tablets,
    (tablet) => tablet.attached || activityOf(tablet)?.status === 'running',
  );
  return shelves.map(({ title, tablets: members }) => (
    <section key={title} className="shelf" aria-label={title}>
      <div className="row">
        {selection && (
          <SelectBox
            label={`Select ${title}`}
            ids={members.map(({ id }) => id)}
            selected={selection.selected}
            onSelect={selection.select}
          />
        )}
        <h2>{title}</h2>
      </div>
      <ul className="tiles">
        {members.map((tablet) => (
          <Tile
            key={tablet.id}
            tablet={tablet}
            activity={activityOf(tablet)}
            isSelected={selection?.selected.has(tablet.id) ?? false}
            onSelect={selection?.select}
          />
        ))}
      </ul>
    </section>
  ));
}
