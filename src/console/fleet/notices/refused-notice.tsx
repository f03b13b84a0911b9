import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { getAll, useIsAdmin } from '../../api/queries';
import type { NetworkHealth } from '../../api/types';
import { plural, someOf } from '../../lib/format';
import { links } from '../../lib/route';
import { Notice } from '../../ui/notice';

export function RefusedNotice(): ReactNode {
  return (
    <>
      <SuspectTablets />
      <RefusedPasswords />
    </>
  );
}

function SuspectTablets(): ReactNode {
  const { data: networks = [] } = useQuery({
    queryKey: ['health', 'suspect'],
    queryFn: () => getAll<NetworkHealth>('/api/networks/health', { suspect: 'true' }),
  });
  const suspects = networks.flatMap(({ tablets }) => tablets.filter(({ suspect }) => suspect));
  const names = [...new Set(suspects.map(({ name, serial }) => name ?? serial))];
  if (names.length === 0) return null;
  return (
    <Notice tone="warn" title={`${someOf(names)} may hold a mistyped password`}>
      Joining {someOf(networks.map(({ ssid }) => `“${ssid}”`))} failed, with a password that wifleet
      cannot read. Provision {names.length === 1 ? 'the tablet' : 'those tablets'} to write yours
      again.
    </Notice>
  );
}

function RefusedPasswords(): ReactNode {
  const isAdmin = useIsAdmin();
  const { data: refused = [] } = useQuery({
    queryKey: ['health', 'refused'],
    queryFn: () => getAll<NetworkHealth>('/api/networks/health', { state: 'refused' }),
  });
  if (refused.length === 0) return null;
  const [were, them] = refused.length === 1 ? ['was', 'it'] : ['were', 'them'];
  const action = (
    <a className="button" href={links.refusedNetworks}>
      {isAdmin ? 'Correct' : 'Show'} {them}
    </a>
  );
  return (
    <Notice
      tone="warn"
      title={`${plural(refused.length, 'password')} ${were} refused`}
      action={action}
    >
      Tablets tried to join {someOf(refused.map(({ ssid }) => `“${ssid}”`))}, and were turned away.
    </Notice>
  );
}
