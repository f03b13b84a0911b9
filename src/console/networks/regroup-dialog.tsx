import { type ReactNode, useState } from 'react';
import { send } from '../api/client';
import type { NetworkView, Regrouped, Regrouping } from '../api/types';
import { plural, splitGroups } from '../lib/format';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { SelectField } from '../ui/fields';
import { GroupsField } from '../ui/groups';
import { NameList } from '../ui/name-list';
import { ErrorNotice } from '../ui/notice';
import { toast } from '../ui/toast';
import { refreshNetworks } from './refresh-networks';
import { SaveWarnings } from './save-warnings';
import { useCheckedSave } from './use-checked-save';

const PATH = '/api/networks/group';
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
  const ssidHexes = networks.map(({ ssidHex }) => ssidHex);
  const request = { ssidHexes, mode, groups: splitGroups(text) };
  const save = useCheckedSave({
    request,
    check: () => send<Regrouped>('POST', PATH, { ...request, dryRun: true }),
    save: async () => {
      const { changed } = await send<Regrouped>('POST', PATH, request);
      await refreshNetworks();
      toast(`Changed the groups of ${plural(changed.length, 'network')}.`);
      onDone();
      onClose();
    },
  });
  const confirm = (
    <Button type="submit" look="primary" busy={save.isPending}>
      {save.warnings.length > 0 ? 'Save anyway' : 'Save'}
    </Button>
  );
  return (
    <Dialog
      title={`Groups of ${plural(networks.length, 'network')}`}
      actions={confirm}
      onSubmit={() => save.mutate()}
      onClose={onClose}
    >
      <NameList label="Selected networks" names={networks.map(({ ssid }) => ssid)} />
      <SelectField label="What to do" value={mode} options={MODES} onChange={setMode} />
      <GroupsField
        value={text}
        onChange={setText}
        hint="A network in no group goes to every tablet."
      />
      <SaveWarnings warnings={save.warnings} />
      <ErrorNotice error={save.error} />
    </Dialog>
  );
}
