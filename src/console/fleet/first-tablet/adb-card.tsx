import { Download, FileUp } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { refresh } from '../../api/cache';
import { send } from '../../api/client';
import { useStations } from '../../api/queries';
import type { ServiceView } from '../../api/types';
import { useAction } from '../../api/use-action';
import { useService } from '../../settings/use-service';
import { Button } from '../../ui/button';
import { Card } from '../../ui/card';
import { CheckField } from '../../ui/fields';
import { ErrorNotice } from '../../ui/notice';

/** What can be fetched, while this computer has neither adb nor a running adb server. */
export function useAdbOffer(): ServiceView['adbOffer'] {
  const isMissing = useStations().data?.some(({ error }) => error?.code === 'ADB_NOT_INSTALLED');
  const offer = useService().data?.adbOffer ?? null;
  return isMissing ? offer : null;
}

export function AdbCard(): ReactNode {
  const offer = useAdbOffer();
  const [isAccepted, setAccepted] = useState(false);
  const input = useRef<HTMLInputElement>(null);
  const install = useAction({
    mutationFn: async (zip: File | null) =>
      zip
        ? send('POST', '/api/service/adb/upload?acceptTerms=true', await zip.arrayBuffer())
        : send('POST', '/api/service/adb/download', { acceptTerms: true }),
    onSettled: () => refresh('service', 'stations'),
  });
  if (!offer) return null;
  const button = { disabled: !isAccepted, busy: install.isPending };
  return (
    <Card title="First, get adb" note="You do this once.">
      <div className="padded stack">
        <p>
          wifleet talks to tablets through adb, a free program from Google that this computer does
          not have yet. Google offers it under the{' '}
          <a href={offer.termsUrl} target="_blank" rel="noreferrer">
            Android SDK terms
          </a>
          .
        </p>
        <CheckField
          label="I have read and accept Google’s terms"
          checked={isAccepted}
          onChange={setAccepted}
        />
        <div className="row">
          <Button {...button} look="primary" icon={Download} onClick={() => install.mutate(null)}>
            Download adb
          </Button>
          <Button {...button} icon={FileUp} onClick={() => input.current?.click()}>
            Choose the zip file
          </Button>
          <input
            ref={input}
            type="file"
            accept=".zip"
            hidden
            onChange={({ target }) => {
              const zip = target.files?.[0];
              if (zip) install.mutate(zip);
              // So that the same file can be chosen again.
              target.value = '';
            }}
          />
        </div>
        <ErrorNotice error={install.error} />
        <p className="muted">
          Offline, or behind a proxy? Download{' '}
          <a href={offer.url} target="_blank" rel="noreferrer">
            this zip file
          </a>{' '}
          on any computer, and choose it here.
        </p>
      </div>
    </Card>
  );
}
