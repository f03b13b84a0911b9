import { Undo2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { refreshNetworks } from '../networks/refresh-networks';
import { send } from '../api/client';
import { useWhenTabletsFollow } from '../api/queries';
import type { UndoReport } from '../api/types';
import { number, plural } from '../lib/format';
import { ActionDialog } from '../ui/action-dialog';
import { Button } from '../ui/button';
import { toast } from '../ui/toast';

export function UndoButton(props: { summary: string; onUndone?: () => void }): ReactNode {
  const [isAsking, setAsking] = useState(false);
  const when = useWhenTabletsFollow();
  const undo = async (): Promise<void> => {
    const { restored, removed, kept } = await send<UndoReport>('POST', '/api/imports/undo');
    await refreshNetworks();
    const left = kept.length > 0 ? `, ${number(kept.length)} kept as edited since` : '';
    toast(`Undone: ${plural(removed, 'network')} removed, ${number(restored)} restored${left}.`);
    props.onUndone?.();
  };
  return (
    <>
      <Button icon={Undo2} onClick={() => setAsking(true)}>
        Undo…
      </Button>
      {isAsking && (
        <ActionDialog
          danger
          title="Undo this import?"
          verb="Undo import"
          action={undo}
          onClose={() => setAsking(false)}
        >
          <p>
            <strong>{props.summary}</strong>
          </p>
          <p>
            Your list goes back to how it was before, except for networks that were edited since.
            Tablets follow {when}.
          </p>
        </ActionDialog>
      )}
    </>
  );
}
