import { type ReactNode, useState } from 'react';
import { refresh } from '../api/cache';
import { send } from '../api/client';
import { devicePath } from '../api/queries';
import type { TabletView } from '../api/types';
import { nameOf } from '../fleet/device-words';
import { TabletGroupsField } from '../fleet/tablet-groups-field';
import { splitGroups } from '../lib/format';
import { links } from '../lib/route';
import { ActionDialog } from '../ui/action-dialog';
import { CheckField, TextField } from '../ui/fields';
import { toast } from '../ui/toast';

interface Props {
  device: TabletView;
  onClose: () => void;
}

export function EditTabletDialog({ device, onClose }: Props): ReactNode {
  // A field that was not touched is not sent, so that another admin's change to it stays.
  const [name, setName] = useState<string>();
  const [groups, setGroups] = useState<string>();
  const [withoutRoot, setWithoutRoot] = useState<boolean>();
  const save = async (): Promise<void> => {
    await send('PATCH', devicePath(device.id), {
      name,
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
        value={name ?? device.name ?? ''}
        onChange={setName}
      />
      <TabletGroupsField value={groups ?? device.groups.join(', ')} onChange={setGroups} />
      {(device.withoutRoot || device.root === 'none') && (
        <CheckField
          label="Work on it without root"
          hint="Otherwise wifleet leaves it alone, until it has root."
          checked={withoutRoot ?? device.withoutRoot}
          onChange={setWithoutRoot}
        />
      )}
    </ActionDialog>
  );
}

export function ForgetTabletDialog({ device, onClose }: Props): ReactNode {
  const forget = async (): Promise<void> => {
    await send('DELETE', devicePath(device.id));
    location.replace(links.fleet);
    toast(`Forgot ${nameOf(device)}.`);
  };
  return (
    <ActionDialog
      danger
      title={`Forget ${nameOf(device)}?`}
      verb="Forget"
      action={forget}
      onClose={onClose}
    >
      <p>
        Its name, groups and <strong>all its backups</strong> are deleted for good. The tablet
        itself keeps its networks, and shows up as new whenever it is plugged in.
      </p>
    </ActionDialog>
  );
}
