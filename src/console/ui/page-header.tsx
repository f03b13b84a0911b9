import { ArrowLeft } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';

interface Props {
  title: string;
  note?: ReactNode;
  back?: { href: string; label: string };
  /** The page's buttons. */
  children?: ReactNode;
}

export function PageHeader({ title, note, back, children }: Props): ReactNode {
  useEffect(() => {
    document.title = `${title} · wifleet`;
  }, [title]);
  return (
    <div className="page-header">
      <div className="grow">
        {back && (
          <a className="back" href={back.href}>
            <ArrowLeft />
            {back.label}
          </a>
        )}
        <h1>{title}</h1>
        <p className="muted">{note}</p>
      </div>
      <div className="row">{children}</div>
    </div>
  );
}
