import { CircleX, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ImportProblem } from '../api/types';
import { withCure } from '../lib/cures';
import { plural } from '../lib/format';
import { Card } from '../ui/card';
import { Paged } from '../ui/pager';
import { DownloadRows } from './skipped-rows';

const KINDS = {
  error: { icon: <CircleX />, tone: 'bad', note: 'These rows cannot be imported.' },
  warning: { icon: <TriangleAlert />, tone: 'warn', note: 'Worth a look, but no obstacle.' },
};

export function Problems(props: {
  kind: keyof typeof KINDS;
  problems: ImportProblem[];
}): ReactNode {
  const { kind, problems } = props;
  const { icon, tone, note } = KINDS[kind];
  if (problems.length === 0) return null;
  return (
    <Card title={plural(problems.length, kind)} note={note}>
      <Paged items={problems}>
        {(page) => (
          <ul className={`problems tone-${tone}`}>
            {page.map((problem, index) => (
              <li key={index}>
                {icon}
                <span>
                  {kind === 'error' && problem.name && (
                    <strong className="ssid">{problem.name} · </strong>
                  )}
                  {withCure(problem)}
                </span>
              </li>
            ))}
          </ul>
        )}
      </Paged>
      {kind === 'error' && <DownloadRows problems={problems} />}
    </Card>
  );
}
