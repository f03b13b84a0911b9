import type { ReactNode } from 'react';
import type { TabletView } from '../api/types';
import type { Selection } from '../lib/use-selection';
import type { ActivityOf } from '../running/use-tablet-activity';
import { SelectBox } from '../ui/select-box';
import { arrange } from './arrange';
import { Tile } from './tile';

export interface FleetViewProps {
  devices: TabletView[];
  activityOf: ActivityOf;
  /** Absent for a viewer. */
  selection?: Selection;
}

export function Shelves({ devices, activityOf, selection }: FleetViewProps): ReactNode {
  // A tablet that restarts during a run keeps its place.
  const shelves = arrange(
    devices,
    (device) => device.attached || activityOf(device)?.status === 'running',
  );
  return shelves.map(({ title, devices: members }) => (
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
        {members.map((device) => (
          <Tile
            key={device.id}
            device={device}
            activity={activityOf(device)}
            isSelected={selection?.selected.has(device.id) ?? false}
            onSelect={selection?.select}
          />
        ))}
      </ul>
    </section>
  ));
}
