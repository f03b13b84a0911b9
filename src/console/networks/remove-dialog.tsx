import type { ReactNode } from 'react';
import { send } from '../api/client';
import { useWhenTabletsFollow } from '../api/queries';
import type { NetworkView } from '../api/types';
import { plural } from '../lib/format';
import { ActionDialog } from '../ui/action-dialog';
import { NameList } from '../ui/name-list';
import { toast } from '../ui/toast';
import { refreshNetworks } from './refresh-networks';

interface Props {
  networks: NetworkView[];
  onDone: () => void;
  onClose: () => void;
}

export function RemoveDialog({ networks, onDone, onClose }: Props): ReactNode {
  const only = networks.length === 1 ? networks[0]?.ssid : undefined;
  const count = plural(networks.length, 'network');
  const when = useWhenTabletsFollow();
  const remove = async (): Promise<void> => {
    const ssidHexes = networks.map(({ ssidHex }) => ssidHex);
    await send('POST', '/api/networks/remove', { ssidHexes });
    await refreshNetworks();
    toast(`Removed ${only ? `“${only}”` : count}.`);
    onDone();
  };
  return (
    <ActionDialog
      danger
      title={`Remove ${only ?? count}?`}
      verb="Remove"
      action={remove}
      onClose={onClose}
    >
      {!only && <NameList label="Networks to remove" names={networks.map(({ ssid }) => ssid)} />}
      <p>
        {only
          ? `It leaves your list now, with its password, and this cannot be undone. Tablets lose it ${when}.`
          : `They leave your list now, with their passwords, and this cannot be undone. Tablets lose them ${when}.`}
      </p>
    </ActionDialog>
  );
}
