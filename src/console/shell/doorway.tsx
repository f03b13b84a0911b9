import type { ReactNode } from 'react';
import logo from '../logo.svg';

/** The frame of what is shown without a session. */
export function Doorway({ children }: { children: ReactNode }): ReactNode {
  return (
    <main className="doorway stack">
      <h1 className="brand">
        <img src={logo} alt="" />
        wifleet
      </h1>
      {children}
    </main>
  );
}
