import { type ReactNode, useState } from 'react';
import { refresh } from '../api/cache';
import { send } from '../api/client';
import { tabletPath, useTablets, useWhenTabletsFollow } from '../api/queries';
import type { Regrouping, TabletView } from '../api/types';
import { plural, splitGroups } from '../lib/format';
import { ActionDialog } from '../ui/action-dialog';
import { SelectField } from '../ui/fields';
import { GroupTags } from '../ui/groups';
import { Notice } from '../ui/notice';
import { Paged } from '../ui/pager';
import { Table } from '../ui/table';
import { toast } from '../ui/toast';
import { type GroupChange, losesNetworks, regroup } from './regrouping';
import { TabletGroupsField } from './tablet-groups-field';
import { nameOf } from './tablet-words';

const MODES: Record<Regrouping['mode'], string> = {
  add: 'Put them in these groups too',
  remove: 'Take them out of these groups',
  replace: 'Replace their groups with these',
};

export function GroupDialog(props: { tablets: TabletView[]; onClose: () => void }): ReactNode {
  // The selection is fixed, but its groups follow what others change while the dialog is open.
  const [ids] = useState(() => new Set(props.tablets.map(({ id }) => id)));
  const tablets = useTablets().data?.filter(({ id }) => ids.has(id)) ?? [];
  const [mode, setMode] = useState<Regrouping['mode']>('add');
  const [text, setText] = useState('');
  const changes = tablets.map((tablet) => regroup(tablet, { mode, groups: splitGroups(text) }));
  const changing = changes.filter(({ isChanged }) => isChanged);
  return (
    <ActionDialog
      title={`Groups of ${plural(tablets.length, 'tablet')}`}
      verb="Save"
      action={() => save(changing)}
      onClose={props.onClose}
    >
      <SelectField label="What to do" value={mode} options={MODES} onChange={setMode} />
      <TabletGroupsField value={text} isLeaving={mode === 'remove'} onChange={setText} />
      <Consequences changing={changing} />
      <div className="card">
        <Paged items={changes}>
          {(page) => (
            <Table label="Now and afterwards" headings={['Tablet', 'Now', 'Afterwards']}>
              {page.map(({ tablet, groups }) => (
                <tr key={tablet.id}>
                  <th scope="row">{nameOf(tablet)}</th>
                  <GroupsCell groups={tablet.groups} />
                  <GroupsCell groups={groups} />
                </tr>
              ))}
            </Table>
          )}
        </Paged>
      </div>
    </ActionDialog>
  );
}

function GroupsCell({ groups }: { groups: string[] }): ReactNode {
  return <td>{groups.length > 0 ? <GroupTags groups={groups} /> : 'None'}</td>;
}

function Consequences({ changing }: { changing: GroupChange[] }): ReactNode {
  const when = useWhenTabletsFollow();
  const ungrouped = changing.filter(({ groups }) => groups.length === 0).length;
  const losing = changing.filter(losesNetworks).length;
  if (ungrouped + losing === 0) return null;
  return (
    <Notice tone="warn">
      {ungrouped > 0 && (
        <p>{plural(ungrouped, 'tablet')} will be in no group, and get every network.</p>
      )}
      {losing > 0 && (
        <p>
          {plural(losing, 'tablet')} will lose any network that is only in other groups, {when}.
        </p>
      )}
    </Notice>
  );
}

async function save(changing: GroupChange[]): Promise<void> {
  const errors: string[] = [];
  for (const { tablet, groups } of changing) {
    await send('PATCH', tabletPath(tablet.id), { groups }).catch((error: unknown) =>
      errors.push(`${nameOf(tablet)}: ${(error as Error).message}`),
    );
  }
  await refresh('devices');
  const saved = `Changed the groups of ${plural(changing.length - errors.length, 'tablet')}.`;
  if (errors[0]) throw new Error(`${saved} ${errors.length} failed. ${errors[0]}`);
  toast(saved);
}
