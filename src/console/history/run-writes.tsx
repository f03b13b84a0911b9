import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { getAll } from '../api/queries';
import type { RunWrite } from '../api/types';
import { dotted, number } from '../lib/format';
import type { LiveRun } from '../running/progress';
import { Card } from '../ui/card';
import { NameList } from '../ui/name-list';
import { Paged } from '../ui/pager';
import { WHY_NOT_KNOWN } from './history-words';
import { useTabletNames } from './use-tablet-names';

/** The networks that a finished run put on each tablet, or took off it. */
export function RunWrites({ run }: { run: LiveRun }): ReactNode {
  const { data: writes } = useQuery({
    queryKey: ['run-writes', run.id],
    queryFn: () => getAll<RunWrite>(`/api/runs/${run.id}/writes`),
  });
  if (!writes) return null;
  if (writes.length === 0) {
    const changedSome = run.devices.some(
      ({ status, changes }) =>
        status === 'provisioned' &&
        changes &&
        changes.added + changes.changed + changes.removed > 0,
    );
    return changedSome && <p className="muted">Its networks are not known. {WHY_NOT_KNOWN}</p>;
  }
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
