import type { ReactNode } from 'react';

/** Marks the spaces at either end, as "Flat 1 " would otherwise look just like "Flat 1". */
export function ExactName({ name }: { name: string }): ReactNode {
  const start = name.length - name.trimStart().length;
  const end = start + name.trim().length;
  return (
    <span className="ssid">
      <Spaces text={name.slice(0, start)} />
      {name.slice(start, end)}
      <Spaces text={name.slice(end)} />
    </span>
  );
}

function Spaces({ text }: { text: string }): ReactNode {
  return (
    text && (
      <span className="spaces tone-warn" title="A space that is part of the name">
        {text}
      </span>
    )
  );
}
