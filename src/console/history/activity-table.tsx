import {
  ArchiveRestore,
  KeyRound,
  UserMinus,
  UserPlus,
  Download,
  Eye,
  FileUp,
  History,
  Pencil,
  Plus,
  Trash2,
  Undo2,
  Tablet,
  LogOut,
} from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useActivity, useIsAdmin } from '../api/queries';
import { UndoButton } from '../import/undo-button';
import { dateTime } from '../lib/format';
import { Empty } from '../ui/empty';
import { Loaded } from '../ui/loaded';
import { Pager } from '../ui/pager';
import { Table } from '../ui/table';

const ICONS = {
  import: <FileUp />,
  undo: <Undo2 />,
  add: <Plus />,
  edit: <Pencil />,
  rename: <Pencil />,
  adopt: <KeyRound />,
  'import-tablets': <FileUp />,
  'edit-tablet': <Tablet />,
  forget: <Tablet />,
  retire: <Tablet />,
  lost: <Tablet />,
  reinstate: <Tablet />,
  'download-database': <Download />,
  'sign-out': <LogOut />,
  remove: <Trash2 />,
  reveal: <Eye />,
  export: <Download />,
  'rotate-key': <KeyRound />,
  restore: <ArchiveRestore />,
  'history-limit': <History />,
  'create-token': <UserPlus />,
  'revoke-token': <UserMinus />,
};

export function ActivityTable(): ReactNode {
  const isAdmin = useIsAdmin();
  const [offset, setOffset] = useState(0);
  return (
    <Loaded query={useActivity({ offset, limit: 25 })} what="the activity">
      {(page) =>
        page.total === 0 ? (
          <Empty icon={History} title="No activity yet">
            Imports, edits, tokens and database upkeep are listed here, and so is every look at a
            password.
          </Empty>
        ) : (
          <>
            <Table label="Other activity" headings={['When', 'Who', 'What']}>
              {page.items.map((entry) => (
                <tr key={entry.id}>
                  <td className="nowrap">{dateTime(entry.at)}</td>
                  <td>{entry.actor}</td>
                  <td>
                    <div className="row">
                      {ICONS[entry.action]}
                      <span className="grow">{entry.summary}</span>
                      {isAdmin && entry.undoable && <UndoButton summary={entry.summary} />}
                    </div>
                  </td>
                </tr>
              ))}
            </Table>
            <Pager page={page} onChange={setOffset} />
          </>
        )
      }
    </Loaded>
  );
}
