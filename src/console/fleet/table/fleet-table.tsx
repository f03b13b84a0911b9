import { ArrowDown, ArrowUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { createStore, useStore } from '../../lib/store';
import type { FleetViewProps } from '../shelves';
import { COLUMNS, type Order, sortTablets } from './columns';
import { FleetRow } from './fleet-row';

const chosenOrder = createStore<Order>({ by: 'Tablet', direction: 'ascending' });

export function FleetTable({ tablets, activityOf, selection }: FleetViewProps): ReactNode {
  const order = useStore(chosenOrder);
  const Arrow = order.direction === 'ascending' ? ArrowUp : ArrowDown;
  const sortBy = (by: Order['by']): void => {
    const turns = by === order.by && order.direction === 'ascending';
    chosenOrder.set({ by, direction: turns ? 'descending' : 'ascending' });
  };
  return (
    <div className="card fleet-table">
      <table aria-label="Tablets">
        <thead>
          <tr>
            {(Object.keys(COLUMNS) as Order['by'][]).map((by) => (
              <th key={by} scope="col" aria-sort={by === order.by ? order.direction : undefined}>
                <button type="button" onClick={() => sortBy(by)}>
                  {by}
                  {by === order.by && <Arrow />}
                </button>
              </th>
            ))}
            {selection && (
              <th scope="col">
                <span className="unseen">Identify</span>
              </th>
            )}
          </tr>
        </thead>
        <tbody>
          {sortTablets(tablets, order).map((tablet) => (
            <FleetRow
              key={tablet.id}
              tablet={tablet}
              activity={activityOf(tablet)}
              isSelected={selection?.selected.has(tablet.id) ?? false}
              onSelect={selection?.select}
            />
          ))}
        </tbody>
      </table>
    </div>
  );
}
