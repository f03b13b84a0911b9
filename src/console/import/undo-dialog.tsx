import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { send } from '../api/client';
import { useWhenTabletsFollow } from '../api/queries';
import type { ActivityView, UndoReport } from '../api/types';
import { useAction } from '../api/use-action';
import { number, plural } from '../lib/format';
import { FIELD_LABELS } from '../networks/network-words';
import { refreshNetworks } from '../networks/refresh-networks';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Loading } from '../ui/loaded';
import { ErrorNotice } from '../ui/notice';
import { Paged } from '../ui/pager';
import { Table } from '../ui/table';
import { toast } from '../ui/toast';
import { confirmPreview } from './confirm-preview';

const PATH = '/api/imports/undo';

interface Props {
  entry: ActivityView;
  onClose: () => void;
}

/** It stays with the import that it named, even once another has become the latest. */
export function UndoDialog({ entry, onClose }: Props): ReactNode {
  const preview = useQuery({
    // It follows no topic, so that it does not change while it is being read.
    queryKey: ['undo-preview', entry.id],
    queryFn: () => send<UndoReport>('POST', PATH, { importId: entry.id, dryRun: true }),
    gcTime: 0,
    staleTime: Infinity,
  });
  const undo = useAction({
    mutationFn: ({ previewId, ...shown }: UndoReport) =>
      confirmPreview(send<UndoReport>('POST', PATH, { previewId }), shown, preview.refetch),
    onSuccess: async ({ restored, removed, kept }) => {
      const left = kept.length > 0 ? `, ${number(kept.length)} kept as edited since` : '';
      toast(`Undone: ${plural(removed, 'network')} removed, ${number(restored)} restored${left}.`);
      await refreshNetworks();
      onClose();
    },
  });
  const report = preview.isError ? undefined : preview.data;
  const confirm = !preview.isError && (
    <Button type="submit" look="danger" busy={undo.isPending || preview.isFetching}>
      Undo import
    </Button>
  );
  return (
    <Dialog
      title="Undo this import?"
      actions={confirm}
      onSubmit={() => report && undo.mutate(report)}
      onClose={onClose}
    >
      <p>
        <strong>{entry.summary}</strong>
      </p>
      <ErrorNotice error={preview.error ?? undo.error} />
      {preview.isPending && <Loading>Working out what would change…</Loading>}
      {report && <Effect report={report} />}
    </Dialog>
  );
}

function Effect({ report: { restored, removed, stays } }: { report: UndoReport }): ReactNode {
  const when = useWhenTabletsFollow();
  return (
    <>
      <p>
        It restores {plural(restored, 'network')} and removes {number(removed)}. Tablets follow{' '}
        {when}. An undo cannot be taken back.
      </p>
      {stays.length > 0 && (
        <div className="card">
          <Paged items={stays}>
            {(page) => (
              <Table label="What stays" headings={['Changed since the import', 'What stays']}>
                {page.map((network, index) => (
                  <tr key={index}>
                    <td className="ssid">{network.ssid}</td>
                    <td>{whatStays(network)}</td>
                  </tr>
                ))}
              </Table>
            )}
          </Paged>
        </div>
      )}
    </>
  );
}

function whatStays({ kind, fields }: UndoReport['stays'][number]): string {
  if (kind === 'removed') return 'It stays removed';
  if (kind === 'whole') return 'The whole network';
  return fields.map((field) => FIELD_LABELS[field]).join(', ');
}
