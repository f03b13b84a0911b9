import { KeyRound } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { refresh } from '../api/cache';
import { send } from '../api/client';
import { useNetworkCount } from '../api/queries';
import type { ServiceView } from '../api/types';
import { useAction } from '../api/use-action';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import { Dialog } from '../ui/dialog';
import { DownloadButton } from '../ui/download-button';
import { ErrorNotice, Notice } from '../ui/notice';
import { useService } from './use-service';

const WHY =
  'The key opens your stored passwords and every backup. If this computer is lost and you have no copy, so are they.';

const NOTES: Record<ServiceView['keyCopy'], string> = {
  saved: 'A copy was saved',
  unsaved: 'No copy has been saved',
  'in-setting': 'It is in the setting WIFLEET_KEY',
};

export function KeyCard({ service: { keyCopy, isLocal } }: { service: ServiceView }): ReactNode {
  return (
    <Card title="The key" note={NOTES[keyCopy]}>
      <div className="padded stack">
        <p>{WHY}</p>
        {isLocal && keyCopy !== 'in-setting' && <SaveKeyButton />}
      </div>
    </Card>
  );
}

/** Shows once there is something to lose, and again after the key is changed. */
export function KeyReminder(): ReactNode {
  const service = useService().data;
  const hasNetworks = !!useNetworkCount();
  if (!hasNetworks || !service?.isLocal || service.keyCopy !== 'unsaved') return null;
  return (
    <Notice tone="warn" title="Save a copy of the key" action={<SaveKeyButton />}>
      {WHY}
    </Notice>
  );
}

function SaveKeyButton(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button icon={KeyRound} onClick={() => setOpen(true)}>
        Save the key…
      </Button>
      {isOpen && <SaveKeyDialog onClose={() => setOpen(false)} />}
    </>
  );
}

function SaveKeyDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [isDownloaded, setDownloaded] = useState(false);
  const confirm = useAction({
    mutationFn: () => send('POST', '/api/service/key/saved'),
    onSuccess: () => refresh('service').then(onClose),
  });
  const done = (
    <Button type="submit" look="primary" disabled={!isDownloaded} busy={confirm.isPending}>
      It is in a safe place
    </Button>
  );
  return (
    <Dialog title="Save the key" actions={done} onSubmit={() => confirm.mutate()} onClose={onClose}>
      <p>
        Download the key, and move it off this computer: into a password manager, or onto a USB
        stick that you lock away. Keep it apart from your backups, because whoever has both can read
        every password.
      </p>
      <DownloadButton
        path="/api/service/key"
        fileName="wifleet.key"
        onDone={() => setDownloaded(true)}
      >
        Download the key
      </DownloadButton>
      <ErrorNotice error={confirm.error} />
    </Dialog>
  );
}
