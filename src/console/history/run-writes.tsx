import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { getAll } from '../api/queries';
import type { RunWrite } from '../api/types';
import { dotted, number } from '../lib/format';
import { Card } from '../ui/card';
import { NameList } from '../ui/name-list';
import { Paged } from '../ui/pager';
import { useTabletNames } from './use-tablet-names';

/** The networks that a finished run put on each tablet, or took off it. */
export function RunWrites({ runId }: { runId: string }): ReactNode {
  const { data: writes } = useQuery({
    queryKey: ['run-writes', runId],
    queryFn: () => getAll<RunWrite>(`/api/runs/${runId}/writes`),
  });
  if (!writes?.length) return null;
  return (
    <Card title="Networks that it changed" note="As Android confirmed them.">
      <Paged items={writes}>
        {(page) => (
          <div className="padded stack tight">
            {page.map((write, index) => (
              <TabletWrite key={`${write.serial} ${index}`} write={write} />
            ))}
          </div>
        )}
      </Paged>
    </Card>
  );
}

function TabletWrite({ write: { serial, written, removed } }: { write: RunWrite }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const name = useTabletNames()(serial);
  const lists = [
    { verb: 'put on', names: written },
    { verb: 'taken off', names: removed },
  ].filter(({ names }) => names.length > 0);
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {name}: {dotted(...lists.map(({ verb, names }) => `${number(names.length)} ${verb}`))}
      </summary>
      {isOpen &&
        lists.map(({ verb, names }) => (
          <div key={verb} className="stack tight">
            <small>Networks {verb} it</small>
            <NameList label={`Networks ${verb} ${name}`} names={names} />
          </div>
        ))}
    </details>
  );
}
