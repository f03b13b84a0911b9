import { LayoutGrid, Rows3 } from 'lucide-react';
import type { ReactNode } from 'react';
import { createStore, useStore } from '../lib/store';
import { Button } from '../ui/button';

const KEY = 'fleet-view';
const VIEWS = [
  { name: 'tiles', label: 'Tiles', icon: LayoutGrid },
  { name: 'table', label: 'Table', icon: Rows3 },
];

/** The browser remembers it. */
export const fleetView = createStore(localStorage.getItem(KEY) === 'table' ? 'table' : 'tiles');
fleetView.subscribe(() => localStorage.setItem(KEY, fleetView.get()));

export function ViewSwitch(): ReactNode {
  const view = useStore(fleetView);
  return (
    <div className="switch" role="group" aria-label="View">
      {VIEWS.map(({ name, label, icon }) => (
        <Button
          key={name}
          icon={icon}
          aria-pressed={name === view}
          onClick={() => fleetView.set(name)}
        >
          {label}
        </Button>
      ))}
    </div>
  );
}
