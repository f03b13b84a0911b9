import type { ReactNode } from 'react';
import { send } from '../api/client';
import { useIsAdmin, useWhenTabletsFollow } from '../api/queries';
import type { StatusProblem } from '../api/types';
import { useAction } from '../api/use-action';
import { refreshNetworks } from '../networks/refresh-networks';
import { Button } from '../ui/button';
import { toast } from '../ui/toast';

/** The admin's two answers to a password with which a tablet has joined. */
export function AdoptButtons({ problem }: { problem: StatusProblem }): ReactNode {
  const { ssid = '', ssidHex = '', tablet } = problem;
  const isAdmin = useIsAdmin();
  const when = useWhenTabletsFollow();
  const decide = useAction({
    mutationFn: async (choice: 'adopt' | 'dismiss') => {
      await send('POST', `/api/networks/${ssidHex}/${choice}`, { from: tablet });
      toast(
        choice === 'adopt'
          ? `Adopted the password of “${ssid}”. The other tablets get it ${when}.`
          : `Kept your password of “${ssid}”. Provision the tablet to give it yours again.`,
      );
    },
    onError: ({ message }) => toast(message),
    onSettled: refreshNetworks,
  });
  if (!isAdmin) return null;
  return (
    <div className="row">
      <Button busy={decide.isPending} onClick={() => decide.mutate('adopt')}>
        Adopt <span className="unseen">the password of {ssid}</span>
      </Button>
      <Button look="quiet" onClick={() => decide.mutate('dismiss')}>
        Dismiss <span className="unseen">the password of {ssid}</span>
      </Button>
    </div>
  );
}
