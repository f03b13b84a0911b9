import { Archive, Undo2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useBackups, useIsAdmin } from '../api/queries';
import type { BackupView, TabletView } from '../api/types';
import { dateTime, number } from '../lib/format';
import { links } from '../lib/route';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import { Empty } from '../ui/empty';
import { Loaded } from '../ui/loaded';
import { Table } from '../ui/table';
import { RollbackDialog } from './rollback-dialog';

export function Backups({ tablet }: { tablet: TabletView }): ReactNode {
  const isAdmin = useIsAdmin();
  const query = useBackups(tablet.id);
  const [chosen, setChosen] = useState<BackupView>();
  const headings = ['Taken', 'Holds the state', 'Networks', ...(isAdmin ? ['Restore'] : [])];
  const obstacle =
    tablet.lifecycle === 'active'
      ? !tablet.attached && 'Plug the tablet in to roll back.'
      : 'Reinstate the tablet to roll back.';
  return (
    <Card title="Backups" note={isAdmin && obstacle}>
      <Loaded query={query} what="the backups">
        {(backups) =>
          backups.length === 0 ? (
            <Empty icon={Archive} title="No backups yet">
              One is taken before every change to the tablet.
            </Empty>
          ) : (
            <Table label="Backups" headings={headings}>
              {backups.map((backup) => (
                <tr key={backup.runId}>
                  <td className="nowrap">{dateTime(backup.takenAt)}</td>
                  <td>
                    <a href={links.run(backup.runId)}>
                      {backup.first ? 'As first found' : `Before a ${backup.runKind}`}
                    </a>
                  </td>
                  <td>{number(backup.networkCount)}</td>
                  {isAdmin && (
                    <td className="actions">
                      <Button
                        icon={Undo2}
                        disabled={obstacle !== false}
                        onClick={() => setChosen(backup)}
                      >
                        Roll back…
                      </Button>
                    </td>
                  )}
                </tr>
              ))}
            </Table>
          )
        }
      </Loaded>
      {chosen && (
        <RollbackDialog tablet={tablet} backup={chosen} onClose={() => setChosen(undefined)} />
      )}
    </Card>
  );
}
