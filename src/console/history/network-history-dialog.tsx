import { useQuery } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { get, url } from '../api/client';
import type { NetworkHistory, NetworkView } from '../api/types';
import { dateTime } from '../lib/format';
import { links } from '../lib/route';
import { Card } from '../ui/card';
import { Dialog } from '../ui/dialog';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { Paged } from '../ui/pager';
import { Table } from '../ui/table';
import { changeWords, WHY_NOT_KNOWN } from './history-words';
import { useTabletNames } from './use-tablet-names';

export function NetworkHistoryDialog(props: {
  network: NetworkView;
  onClose: () => void;
}): ReactNode {
  const { ssid, ssidHex } = props.network;
  const query = useQuery({
    // That topic follows both the catalogue and the runs.
    queryKey: ['health', 'history', ssidHex],
    queryFn: () => get<NetworkHistory>(`/api/networks/${ssidHex}/history`),
  });
  return (
    <Dialog wide title={`History of ${ssid}`} onClose={props.onClose}>
      <Loaded query={query} what="its history">
        {({ changes, writes, complete }) => (
          <>
            <Changes changes={changes} />
            <Writes writes={writes} />
            {!complete && (
              <Notice tone="info" title="What came before is not known">
                {WHY_NOT_KNOWN}
              </Notice>
            )}
            <div className="row">
              <a className="button" href={url('/api/history.csv', { ssidHex })} download>
                <Download />
                Download as CSV
              </a>
            </div>
          </>
        )}
      </Loaded>
    </Dialog>
  );
}

function Changes({ changes }: Pick<NetworkHistory, 'changes'>): ReactNode {
  return (
    <Card title="Changes to the list" note={changes.length === 0 && 'None is recorded.'}>
      {changes.length > 0 && (
        <Paged items={changes}>
          {(page) => (
            <Table label="Changes" headings={['When', 'Who', 'What', 'Part of']}>
              {page.map((change) => (
                <tr key={change.activity}>
                  <td className="nowrap">{dateTime(change.at)}</td>
                  <td>{change.actor}</td>
                  <td>{changeWords(change)}</td>
                  <td className="muted">{change.summary}</td>
                </tr>
              ))}
            </Table>
          )}
        </Paged>
      )}
    </Card>
  );
}

function Writes({ writes }: Pick<NetworkHistory, 'writes'>): ReactNode {
  const nameOf = useTabletNames();
  return (
    <Card title="On tablets" note={writes.length === 0 && 'No run is recorded that wrote it.'}>
      {writes.length > 0 && (
        <Paged items={writes}>
          {(page) => (
            <Table label="Writes" headings={['When', 'Who', 'What']}>
              {page.map(({ at, actor, run, serial, kind }, index) => (
                <tr key={index}>
                  <td className="nowrap">{dateTime(at)}</td>
                  <td>{actor}</td>
                  <td>
                    <a href={links.run(run)}>
                      {kind === 'written' ? 'Put on' : 'Taken off'} {nameOf(serial)}
                    </a>
                  </td>
                </tr>
              ))}
            </Table>
          )}
        </Paged>
      )}
    </Card>
  );
}
