import { Archive, ArchiveRestore, MapPinOff } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { refresh } from '../api/cache';
import { send } from '../api/client';
import { tabletPath } from '../api/queries';
import type { TabletDetail } from '../api/types';
import { nameOf } from '../fleet/tablet-words';
import { RetireDialog } from '../plan/retire-dialog';
import { ActionDialog } from '../ui/action-dialog';
import { Button } from '../ui/button';

export function LifecycleButtons({ tablet }: { tablet: TabletDetail }): ReactNode {
  const [dialog, setDialog] = useState<'retire' | 'lost' | 'reinstate'>();
  const close = (): void => setDialog(undefined);
  const change = async (to: 'lost' | 'reinstate'): Promise<void> => {
    await send('POST', `${tabletPath(tablet.id)}/${to}`);
    await refresh('devices', 'health');
  };
  const { lifecycle, attached } = tablet;
  return (
    <>
      {(lifecycle === 'active' || tablet.heldSinceRetiring.length > 0) && (
        <Button
          icon={Archive}
          disabled={!attached}
          title={attached ? undefined : 'Plug it in to retire it'}
          onClick={() => setDialog('retire')}
        >
          Retire…
        </Button>
      )}
      {lifecycle !== 'active' && (
        <Button icon={ArchiveRestore} onClick={() => setDialog('reinstate')}>
          Reinstate…
        </Button>
      )}
      {lifecycle !== 'lost' && (
        <Button icon={MapPinOff} onClick={() => setDialog('lost')}>
          Mark as lost…
        </Button>
      )}
      {dialog === 'retire' && <RetireDialog tablets={[tablet]} onClose={close} />}
      {dialog === 'lost' && (
        <ActionDialog
          danger
          title={`Mark ${nameOf(tablet)} as lost?`}
          verb="Mark as lost"
          action={() => change('lost')}
          onClose={close}
        >
          <p>
            Every password that it may hold is listed as exposed on the Networks page, until you
            change it. Its record and backups stay, and it is not written if it turns up.
          </p>
        </ActionDialog>
      )}
      {dialog === 'reinstate' && (
        <ActionDialog
          title={`Reinstate ${nameOf(tablet)}?`}
          verb="Reinstate"
          action={() => change('reinstate')}
          onClose={close}
        >
          <p>
            It gets your networks again at its next provisioning.
            {lifecycle === 'lost' &&
              ' The passwords that it holds are no longer listed as exposed, so download that list first if somebody may have read them.'}
          </p>
        </ActionDialog>
      )}
    </>
  );
}
