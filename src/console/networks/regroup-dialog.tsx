import { type ReactNode, useState } from 'react';
import { send } from '../api/client';
import type { NetworkView, Regrouping } from '../api/types';
import { plural, splitGroups } from '../lib/format';
import { ActionDialog } from '../ui/action-dialog';
import { SelectField } from '../ui/fields';
import { GroupsField } from '../ui/groups';
import { NameList } from '../ui/name-list';
import { toast } from '../ui/toast';
import { refreshNetworks } from './refresh-networks';

const MODES: Record<Regrouping['mode'], string> = {
  add: 'Put them in these groups too',
  remove: 'Take them out of these groups',
  replace: 'Replace their groups with these',
};

interface Props {
  networks: NetworkView[];
  onDone: () => void;
  onClose: () => void;
}

export function RegroupDialog({ networks, onDone, onClose }: Props): ReactNode {
  const [mode, setMode] = useState<Regrouping['mode']>('add');
  const [text, setText] = useState('');
  const save = async (): Promise<void> => {
    const ssidHexes = networks.map(({ ssidHex }) => ssidHex);
    const body = { ssidHexes, mode, groups: splitGroups(text) };
    const { changed } = await send<{ changed: string[] }>('POST', '/api/networks/group', body);
    await refreshNetworks();
    toast(`Changed the groups of ${plural(changed.length, 'network')}.`);
    onDone();
  };
  return (
    <ActionDialog
      title={`Groups of ${plural(networks.length, 'network')}`}
      verb="Save"
      action={save}
      onClose={onClose}
    >
      <NameList label="Selected networks" names={networks.map(({ ssid }) => ssid)} />
      <SelectField label="What to do" value={mode} options={MODES} onChange={setMode} />
      <GroupsField
        value={text}
        onChange={setText}
        hint="A network in no group goes to every tablet."
      />
    </ActionDialog>
  );
}
