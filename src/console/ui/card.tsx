import { type ReactNode, useId } from 'react';

interface Props {
  title: string;
  note?: ReactNode;
  children: ReactNode;
}

export function Card({ title, note, children }: Props): ReactNode {
  const id = useId();
  return (
    <section className="card" aria-labelledby={id}>
      <div className="card-head">
        <h2 id={id}>{title}</h2>
        {note && <p className="muted">{note}</p>}
      </div>
      {children}
    </section>
  );
}
