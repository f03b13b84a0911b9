import { CircleCheck, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { useIsAdmin } from '../api/queries';
import type { TabletView } from '../api/types';
import { useStore } from '../lib/store';
import { useSelection } from '../lib/use-selection';
import { useTabletActivity } from '../running/use-tablet-activity';
import { Button } from '../ui/button';
import { Empty } from '../ui/empty';
import { GroupFilter } from '../ui/groups';
import { SearchBox } from '../ui/search-box';
import { SelectBox } from '../ui/select-box';
import { FleetActions } from './fleet-actions';
import { countsAs, type FleetFilter, matches, NO_FILTER, useFleetFilter } from './fleet-filter';
import { Shelves } from './shelves';
import { StateCounts } from './state-counts';
import { FleetTable } from './table/fleet-table';
import { type ShownState, stateOf } from './tablet-words';
import { fleetView } from './view-switch';

export function Fleet({ tablets }: { tablets: TabletView[] }): ReactNode {
  const isAdmin = useIsAdmin();
  const activityOf = useTabletActivity();
  const [filter, setFilter] = useFleetFilter();
  const selection = useSelection();
  const View = useStore(fleetView) === 'table' ? FleetTable : Shelves;
  const shownAs = (tablet: TabletView): ShownState => stateOf(tablet, activityOf(tablet));
  const shown = tablets.filter((tablet) => matches(tablet, shownAs(tablet), filter));

  return (
    <>
      <StateCounts
        countOf={(state) => tablets.filter((one) => countsAs(state, one, shownAs(one))).length}
        chosen={filter.state}
        onChoose={(state) => setFilter({ ...filter, state })}
      />
      <div className="toolbar">
        {isAdmin && (
          <label className="row">
            <SelectBox
              ids={shown.map(({ id }) => id)}
              selected={selection.selected}
              onSelect={selection.select}
            />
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
            isFiltered={shown.length < tablets.length}
            selected={shown.filter(({ id }) => selection.selected.has(id))}
            onDone={selection.clear}
          />
        )}
      </div>
      {shown.length > 0 ? (
        <View tablets={shown} activityOf={activityOf} selection={isAdmin ? selection : undefined} />
      ) : (
        <NoneShown filter={filter} onClear={() => setFilter(NO_FILTER)} />
      )}
    </>
  );
}

function NoneShown({ filter, onClear }: { filter: FleetFilter; onClear: () => void }): ReactNode {
  const action = <Button onClick={onClear}>Show all tablets</Button>;
  return filter.state === 'out-of-date' && !filter.group && !filter.search ? (
    <Empty icon={CircleCheck} title="No tablet is out of date" action={action}>
      No tablet is known to lack a change. Failed and unconfirmed ones are counted apart.
    </Empty>
  ) : (
    <Empty icon={SearchX} title="No tablet matches" action={action}>
      Try another state, group or search.
    </Empty>
  );
}
