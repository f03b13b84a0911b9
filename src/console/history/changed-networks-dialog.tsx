import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { get } from '../api/client';
import type { ActivityView, ChangedNetwork, Page } from '../api/types';
import { dateTime, dotted } from '../lib/format';
import { Dialog } from '../ui/dialog';
import { Loaded } from '../ui/loaded';
import { Pager } from '../ui/pager';
import { Table } from '../ui/table';
import { changeWords } from './history-words';

/** The networks that one entry of the history changed. */
export function ChangedNetworksDialog(props: {
  entry: ActivityView;
  onClose: () => void;
}): ReactNode {
  const { id, summary, at, actor } = props.entry;
  const [offset, setOffset] = useState(0);
  const query = useQuery({
    queryKey: ['activity', id, offset],
    queryFn: () => get<Page<ChangedNetwork>>(`/api/activity/${id}/networks`, { offset, limit: 50 }),
    placeholderData: keepPreviousData,
  });
  return (
    <Dialog wide title="What it changed" onClose={props.onClose}>
      <p>
        <strong>{summary}</strong> <span className="muted">{dotted(dateTime(at), actor)}</span>
      </p>
      <Loaded query={query} what="its networks">
        {(page) => (
          <div className="card">
            <Table label="Changed networks" headings={['Network', 'Change']}>
              {page.items.map((network) => (
                <tr key={network.ssidHex}>
                  <td className="ssid">{network.ssid}</td>
                  <td>{changeWords(network)}</td>
                </tr>
              ))}
            </Table>
            <Pager page={page} onChange={setOffset} />
          </div>
        )}
      </Loaded>
    </Dialog>
  );
}
