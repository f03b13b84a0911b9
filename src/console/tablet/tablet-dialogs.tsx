import { type ReactNode, useState } from 'react';
import { refresh } from '../api/cache';
import { send } from '../api/client';
import { tabletPath } from '../api/queries';
import type { TabletView } from '../api/types';
import { ForgetWarnings } from '../fleet/forget-dialog';
import { TabletGroupsField } from '../fleet/tablet-groups-field';
import { nameOf } from '../fleet/tablet-words';
import { splitGroups } from '../lib/format';
import { links } from '../lib/route';
import { ActionDialog } from '../ui/action-dialog';
import { CheckField, TextField } from '../ui/fields';
import { toast } from '../ui/toast';

interface Props {
  tablet: TabletView;
  onClose: () => void;
}

export function EditTabletDialog({ tablet, onClose }: Props): ReactNode {
  // A field that was not touched is not sent, so that another admin's change to it stays.
  const [name, setName] = useState<string>();
  const [note, setNote] = useState<string>();
  const [groups, setGroups] = useState<string>();
  const [withoutRoot, setWithoutRoot] = useState<boolean>();
  const save = async (): Promise<void> => {
    await send('PATCH', tabletPath(tablet.id), {
      name,
      note,
      groups: groups === undefined ? undefined : splitGroups(groups),
      withoutRoot,
    });
    await refresh('devices');
  };
  return (
    <ActionDialog title="Name and groups" verb="Save" action={save} onClose={onClose}>
      <TextField
        label="Name"
        hint="Such as the label on its case. Without one, it goes by its serial."
        value={name ?? tablet.name ?? ''}
        onChange={setName}
      />
      <TabletGroupsField value={groups ?? tablet.groups.join(', ')} onChange={setGroups} />
      <TextField
        label="Note"
        hint="Such as who has it."
        value={note ?? tablet.note.replaceAll('\n', ' ')}
        onChange={setNote}
      />
      {(tablet.withoutRoot || tablet.root === 'none') && (
        <CheckField
          label="Work on it without root"
          hint="Otherwise wifleet leaves it alone, until it has root."
          checked={withoutRoot ?? tablet.withoutRoot}
          onChange={setWithoutRoot}
        />
      )}
    </ActionDialog>
  );
}

export function ForgetTabletDialog({ tablet, onClose }: Props): ReactNode {
  const forget = async (): Promise<void> => {
    await send('DELETE', tabletPath(tablet.id));
    location.replace(links.fleet);
    toast(`Forgot ${nameOf(tablet)}.`);
  };
  return (
    <ActionDialog
      danger
      title={`Forget ${nameOf(tablet)}?`}
      verb="Forget"
      action={forget}
      onClose={onClose}
    >
      <ForgetWarnings tablets={[tablet]} />
      <p>
        Its name, groups and <strong>all its backups</strong> are deleted for good. The tablet
        itself keeps its networks, and shows up as new whenever it is plugged in.
      </p>
    </ActionDialog>
  );
}
