import type { ReactNode } from 'react';
import { useNetworks } from '../../api/queries';
import { plural } from '../../lib/format';
import { links } from '../../lib/route';
import { Notice } from '../../ui/notice';

export function ExpiryNotice(): ReactNode {
  const { data: page } = useNetworks({ expiring: true, limit: 3 });
  if (!page?.total) return null;
  const action = (
    <a className="button" href={links.networks}>
      Open Networks
    </a>
  );
  return (
    <Notice
      tone="warn"
      title={`A new CA certificate is due for ${plural(page.total, 'network')}`}
      action={action}
    >
      {page.items.map(({ ssidHex, ssid, ca }) => (
        <p key={ssidHex}>
          <span className="ssid">{ssid}</span>: {ca?.warning}
        </p>
      ))}
    </Notice>
  );
}
