import type { ReactNode } from 'react';

/** What a dialog is about to act on, some of which may be out of sight. */
export function NameList({ label, names }: { label: string; names: string[] }): ReactNode {
  return (
    <ul className="card padded scrolls" tabIndex={0} aria-label={label}>
      {names.map((name, index) => (
        <li key={index} className="ssid">
          {name}
        </li>
      ))}
    </ul>
  );
}
