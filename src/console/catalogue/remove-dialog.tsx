import type { ReactNode } from 'react';
import { refresh } from '../api/cache';
import { send } from '../api/client';
import { useWhenTabletsFollow } from '../api/queries';
import type { NetworkView } from '../api/types';
import { ActionDialog } from '../ui/action-dialog';
import { toast } from '../ui/toast';

export function RemoveDialog(props: { network: NetworkView; onClose: () => void }): ReactNode {
  const { ssid, ssidHex } = props.network;
  const when = useWhenTabletsFollow();
  const remove = async (): Promise<void> => {
    await send('DELETE', `/api/networks/${ssidHex}`);
    await refresh('networks');
    toast(`Removed “${ssid}”.`);
  };
  return (
    <ActionDialog
      danger
      title={`Remove ${ssid}?`}
      verb="Remove"
      action={remove}
      onClose={props.onClose}
    >
      <p>
        It leaves your list now, with its password, and this cannot be undone. Tablets lose it{' '}
        {when}.
      </p>
    </ActionDialog>
  );
}
