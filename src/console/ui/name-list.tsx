import type { ReactNode } from 'react';
import { ExactName } from './exact-name';

/** What a dialog is about to act on, some of which may be out of sight. */
export function NameList({ label, names }: { label: string; names: string[] }): ReactNode {
  return (
    <ul className="card padded scrolls" tabIndex={0} aria-label={label}>
      {names.map((name, index) => (
        <li key={index}>
          <ExactName name={name} />
        </li>
      ))}
    </ul>
  );
}
