import { Eye, EyeOff } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { send } from '../api/client';
import type { NetworkView } from '../api/types';
import { useAction } from '../api/use-action';
import { Button } from '../ui/button';
import { toast } from '../ui/toast';
import { networkChanges } from './refresh-networks';

const SHOWN_MS = 30_000;

export function Password({ network }: { network: NetworkView }): ReactNode {
  const { data, mutate, reset, isPending } = useAction({
    mutationFn: () => send<{ password: string }>('POST', `/api/networks/${network.ssidHex}/reveal`),
    onError: ({ message }) => toast(message),
    gcTime: 0,
  });
  useEffect(() => {
    if (!data) return;
    const timer = setTimeout(reset, SHOWN_MS);
    // A colleague may have changed this very password.
    const unsubscribe = networkChanges.subscribe(reset);
    return () => {
      clearTimeout(timer);
      unsubscribe();
    };
  }, [data, reset]);
  return (
    <div className="password">
      <Button
        look="quiet"
        icon={data ? EyeOff : Eye}
        busy={isPending}
        title={data ? 'Hide' : 'Show it. This is noted in the history.'}
        aria-label={`${data ? 'Hide' : 'Show'} the password of ${network.ssid}`}
        onClick={() => (data ? reset() : mutate())}
      />
      <span aria-live="polite">
        {data ? (
          <code>{data.password}</code>
        ) : (
          <span className="muted" aria-hidden>
            ••••••••
          </span>
        )}
      </span>
    </div>
  );
}
