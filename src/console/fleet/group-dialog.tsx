import { type ReactNode, useState } from 'react';
import { refresh } from '../api/cache';
import { send } from '../api/client';
import { devicePath } from '../api/queries';
import type { TabletView } from '../api/types';
import { plural, splitGroups } from '../lib/format';
import { ActionDialog } from '../ui/action-dialog';
import { toast } from '../ui/toast';
import { nameOf } from './device-words';
import { TabletGroupsField } from './tablet-groups-field';

export function GroupDialog(props: { devices: TabletView[]; onClose: () => void }): ReactNode {
  const [devices] = useState(props.devices);
  const shared = devices[0]?.groups.filter((name) =>
    devices.every(({ groups }) => groups.includes(name)),
  );
  const [text, setText] = useState(shared?.join(', ') ?? '');

  const save = async (): Promise<void> => {
    const refusals: string[] = [];
    for (const device of devices) {
      await send('PATCH', devicePath(device.id), { groups: splitGroups(text) }).catch(
        (error: unknown) => refusals.push(`${nameOf(device)}: ${(error as Error).message}`),
      );
    }
    await refresh('devices');
    const saved = `Saved the groups of ${plural(devices.length - refusals.length, 'tablet')}.`;
    if (refusals[0]) throw new Error(`${saved} ${refusals.length} failed. ${refusals[0]}`);
    toast(saved);
  };
  return (
    <ActionDialog
      title={`Groups of ${plural(devices.length, 'tablet')}`}
      verb="Save"
      action={save}
      onClose={props.onClose}
    >
      <p>These replace the groups that each selected tablet is in now.</p>
      <TabletGroupsField value={text} onChange={setText} />
    </ActionDialog>
  );
}
