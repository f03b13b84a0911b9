import { SearchX } from 'lucide-react';
import { type ReactNode, useCallback, useState } from 'react';
import { useIsAdmin } from '../api/queries';
import type { DeviceView } from '../api/types';
import { createStore, useStore } from '../lib/store';
import { useTabletActivity } from '../runs/use-tablet-activity';
import { Button } from '../ui/button';
import { Empty } from '../ui/empty';
import { GroupFilter } from '../ui/groups';
import { SearchBox } from '../ui/search-box';
import { SelectBox } from '../ui/select-box';
import { arrange, matches, NO_FILTER } from './arrange';
import { stateOf } from './device-words';
import { FleetActions } from './fleet-actions';
import { StateCounts } from './state-counts';
import { Tile } from './tile';

// It outlives the page, so that one can work through the failed tablets one by one.
const chosenFilter = createStore(NO_FILTER);

export function Fleet({ devices }: { devices: DeviceView[] }): ReactNode {
  const isAdmin = useIsAdmin();
  const activityOf = useTabletActivity();
  const filter = useStore(chosenFilter);
  const setFilter = chosenFilter.set;
  const [selected, setSelected] = useState<ReadonlySet<string>>(new Set());
  const select = useCallback((ids: string[], isOn: boolean) => {
    setSelected(
      (before) =>
        new Set(isOn ? [...before, ...ids] : [...before].filter((id) => !ids.includes(id))),
    );
  }, []);

  const shown = devices.filter((device) =>
    matches(device, stateOf(device, activityOf(device)), filter),
  );
  // A tablet that restarts during a run keeps its place.
  const shelves = arrange(
    shown,
    (device) => device.attached || activityOf(device)?.status === 'running',
  );

  return (
    <>
      <StateCounts
        states={devices.map((device) => stateOf(device, activityOf(device)))}
        chosen={filter.state}
        onChoose={(state) => setFilter({ ...filter, state })}
      />
      <div className="toolbar">
        {isAdmin && (
          <label className="row">
            <SelectBox ids={shown.map(({ id }) => id)} selected={selected} onSelect={select} />
            Select all
          </label>
        )}
        <SearchBox
          label="Search tablets"
          value={filter.search}
          onChange={(search) => setFilter({ ...filter, search })}
        />
        <GroupFilter value={filter.group} onChange={(group) => setFilter({ ...filter, group })} />
        <span className="grow" />
        {isAdmin && (
          <FleetActions
            shown={shown}
            isFiltered={shown.length < devices.length}
            selected={shown.filter(({ id }) => selected.has(id))}
            onDone={() => setSelected(new Set())}
          />
        )}
      </div>
      {shelves.map(({ title, devices: members }) => (
        <section key={title} className="shelf" aria-label={title}>
          <div className="row">
            {isAdmin && (
              <SelectBox
                label={`Select ${title}`}
                ids={members.map(({ id }) => id)}
                selected={selected}
                onSelect={select}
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
                isSelected={selected.has(device.id)}
                onSelect={isAdmin ? select : undefined}
              />
            ))}
          </ul>
        </section>
      ))}
      {shown.length === 0 && (
        <Empty
          icon={SearchX}
          title="No tablet matches"
          action={<Button onClick={() => setFilter(NO_FILTER)}>Show all tablets</Button>}
        >
          Try another state, group or search.
        </Empty>
      )}
    </>
  );
}
