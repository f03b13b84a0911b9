import type { ReactNode } from 'react';

interface Props {
  label: string;
  headings: string[];
  children: ReactNode;
}

export function Table({ label, headings, children }: Props): ReactNode {
  return (
    <table aria-label={label}>
      <thead>
        <tr>
          {headings.map((heading) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}
