import type { ReactNode } from 'react';
import { useIsAdmin, useNetworks } from '../api/queries';
import type { NetworkView } from '../api/types';
import { plural } from '../lib/format';
import { Button } from '../ui/button';
import { Notice } from '../ui/notice';

export function ExpiryNotice({ onEdit }: { onEdit: (network: NetworkView) => void }): ReactNode {
  const isAdmin = useIsAdmin();
  const page = useNetworks({ expiring: true, limit: 1 }).data;
  const network = page?.items[0];
  if (!network) return null;
  const others = page.total > 1 ? ` and ${plural(page.total - 1, 'other network')} need` : ' needs';
  return (
    <Notice
      tone="warn"
      title={`“${network.ssid}”${others} a new CA`}
      action={isAdmin && <Button onClick={() => onEdit(network)}>Replace the CA…</Button>}
    >
      {network.ca?.warning}
    </Notice>
  );
}
