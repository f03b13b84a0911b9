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
  List,
} from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type HistoryFilter, useActivity, useIsAdmin } from '../api/queries';
import type { ActivityView } from '../api/types';
import { UndoDialog } from '../import/undo-dialog';
import { dateTime, plural } from '../lib/format';
import { Button } from '../ui/button';
import { Empty } from '../ui/empty';
import { Loaded } from '../ui/loaded';
import { Pager } from '../ui/pager';
import { Table } from '../ui/table';
import { ChangedNetworksDialog } from './changed-networks-dialog';
import { WHY_NOT_KNOWN } from './history-words';
import { NoMatch } from './no-match';

const ICONS = {
  import: <FileUp />,
  undo: <Undo2 />,
  add: <Plus />,
  edit: <Pencil />,
  rename: <Pencil />,
  adopt: <KeyRound />,
  dismiss: <KeyRound />,
  'import-tablets': <FileUp />,
  'edit-tablet': <Tablet />,
  forget: <Tablet />,
  retire: <Tablet />,
  lost: <Tablet />,
  reinstate: <Tablet />,
  'download-database': <Download />,
  'download-key': <KeyRound />,
  watch: <Eye />,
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

export function ActivityTable({ filter }: { filter: HistoryFilter }): ReactNode {
  const isAdmin = useIsAdmin();
  const [offset, setOffset] = useState(0);
  const [opened, setOpened] = useState<ActivityView>();
  const [undoing, setUndoing] = useState<ActivityView>();
  return (
    <>
      <Loaded query={useActivity({ ...filter, offset, limit: 25 })} what="the activity">
        {(page) =>
          page.total === 0 ? (
            <NoActivity isFiltered={Object.keys(filter).length > 0} />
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
                        <Networks entry={entry} onOpen={() => setOpened(entry)} />
                        {isAdmin && entry.undoable && (
                          <Button icon={Undo2} onClick={() => setUndoing(entry)}>
                            Undo…
                          </Button>
                        )}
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
      {opened && <ChangedNetworksDialog entry={opened} onClose={() => setOpened(undefined)} />}
      {undoing && <UndoDialog entry={undoing} onClose={() => setUndoing(undefined)} />}
    </>
  );
}

function Networks({ entry, onOpen }: { entry: ActivityView; onOpen: () => void }): ReactNode {
  const { networkCount } = entry;
  if (networkCount === null) return <small title={WHY_NOT_KNOWN}>Networks not known</small>;
  return (
    networkCount > 0 && (
      <Button look="quiet" icon={List} onClick={onOpen}>
        {plural(networkCount, 'network')}
      </Button>
    )
  );
}

function NoActivity({ isFiltered }: { isFiltered: boolean }): ReactNode {
  return isFiltered ? (
    <NoMatch />
  ) : (
    <Empty icon={History} title="No activity yet">
      Imports, edits, changes to tablets’ records, tokens and database upkeep are listed here, and
      so is every look at a password.
    </Empty>
  );
}
