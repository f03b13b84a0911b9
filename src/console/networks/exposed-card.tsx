import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { get } from '../api/client';
import { useIsAdmin } from '../api/queries';
import type { ExposedNetwork, NetworkView, Page } from '../api/types';
import { plural, someOf } from '../lib/format';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import { Pager } from '../ui/pager';
import { Table } from '../ui/table';

const PAGE_SIZE = 5;

export function ExposedCard({ onEdit }: { onEdit: (network: NetworkView) => void }): ReactNode {
  const isAdmin = useIsAdmin();
  const [offset, setOffset] = useState(0);
  const { data: page } = useQuery({
    queryKey: ['health', 'exposed', offset],
    queryFn: () => get<Page<ExposedNetwork>>('/api/networks/exposed', { offset, limit: PAGE_SIZE }),
    placeholderData: keepPreviousData,
  });
  if (!page?.total) return null;
  return (
    <Card
      title={plural(page.total, 'exposed password')}
      note="A lost tablet may hold each. Have it changed on the router, and then here."
    >
      <Table
        label="Exposed passwords"
        headings={['Network', 'Lost tablets', ...(isAdmin ? ['Change'] : [])]}
      >
        {page.items.map((network) => (
          <tr key={network.ssidHex}>
            <td className="ssid">{network.ssid}</td>
            <td>{someOf(network.exposedBy.map(({ name, serial }) => name ?? serial))}</td>
            {isAdmin && (
              <td>
                <Button onClick={() => onEdit(network)}>
                  Change the password <span className="unseen">of {network.ssid}</span>
                </Button>
              </td>
            )}
          </tr>
        ))}
      </Table>
      <Pager page={page} onChange={setOffset} />
      <div className="card-foot">
        <a className="button" href="/api/networks/exposed.csv" download>
          <Download />
          Download the list
        </a>
      </div>
    </Card>
  );
}
