import type { ReactNode } from 'react';
import type { TabletView } from '../api/types';
import { plural } from '../lib/format';
import { Card } from '../ui/card';
import { Paged } from '../ui/pager';

/** Unlike the findings, this follows your networks while the tablet is away. */
export function Lacks({ tablet: { lacks, lacksKnown } }: { tablet: TabletView }): ReactNode {
  if (lacks.length === 0 && lacksKnown) return null;
  const count = plural(lacks.length, 'network');
  const guess = lacks.length > 0 ? ` It may lack ${count}.` : '';
  const note = lacksKnown
    ? `${count}, missing or with a password other than yours`
    : `Not known until it is audited.${guess}`;
  return (
    <Card title="What it lacks" note={note}>
      {lacks.length > 0 && (
        <Paged items={lacks} limit={30}>
          {(names) => <p className="padded">{names.map((name) => `“${name}”`).join(', ')}</p>}
        </Paged>
      )}
    </Card>
  );
}
