import type { ReactNode } from 'react';
import type { TabletImportReport } from '../api/types';
import { dotted, number } from '../lib/format';
import { GroupTags } from '../ui/groups';
import { Paged } from '../ui/pager';
import { Table } from '../ui/table';

const HEADINGS = ['Change', 'Serial', 'Name', 'Groups now', 'Groups after', 'Note'];

/** What an import of tablets would change, with the old values beside the new. */
export function TabletChanges({ report }: { report: TabletImportReport }): ReactNode {
  const { added, changed, unchanged, changes } = report;
  // A tablet that is renamed or regrouped must not hide behind hundreds of additions.
  const changesFirst = changes.toSorted(
    (a, b) => Number(a.kind === 'added') - Number(b.kind === 'added'),
  );
  return (
    <>
      <p role="status">
        <strong>
          {dotted(
            `${number(added)} to add`,
            `${number(changed)} to change`,
            `${number(unchanged)} unchanged`,
          )}
        </strong>
      </p>
      {changes.length > 0 && (
        <div className="card">
          <Paged items={changesFirst} limit={5}>
            {(page) => (
              <Table label="Changes" headings={HEADINGS}>
                {page.map(({ kind, serial, name, groups, note, before }) => (
                  <tr key={serial}>
                    <td>{kind === 'added' ? 'Add' : 'Change'}</td>
                    <td>{serial}</td>
                    <td>
                      {name}
                      {before?.name && before.name !== name && <small> (was {before.name})</small>}
                    </td>
                    <td>{before && <Groups groups={before.groups} />}</td>
                    <td>
                      <Groups groups={groups} />
                    </td>
                    <td>
                      {note}
                      {before?.note && before.note !== note && <small> (was {before.note})</small>}
                    </td>
                  </tr>
                ))}
              </Table>
            )}
          </Paged>
        </div>
      )}
    </>
  );
}

function Groups({ groups }: { groups: string[] }): ReactNode {
  return groups.length > 0 ? (
    <GroupTags groups={groups} />
  ) : (
    <span className="muted">None: every network</span>
  );
}
