import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { useIsAdmin } from '../api/queries';
import type { ListedNetwork, NetworkHealth } from '../api/types';
import { plural } from '../lib/format';
import { Badge } from '../ui/badge';
import { HEALTH_LOOKS, needsCorrection } from './health-words';

export function HealthCell(props: { network: ListedNetwork; onOpen: () => void }): ReactNode {
  const { network, onOpen } = props;
  const { ssid, health } = network;
  const corrects = useIsAdmin() && needsCorrection(network);
  if (!health) return null;
  const look = HEALTH_LOOKS[health.state];
  const hasProblem = health.problem !== null && health.state !== 'refused';
  return (
    <div className="health" title={health.reason ?? health.problem ?? undefined}>
      <Badge {...look} {...(hasProblem && { icon: TriangleAlert, tone: 'warn' })} />
      {health.tablets.length > 0 && (
        <button
          type="button"
          aria-label={corrects ? `Correct the password of ${ssid}` : `${gist(health)} on ${ssid}`}
          onClick={onOpen}
        >
          {corrects ? 'Correct…' : gist(health)}
        </button>
      )}
    </div>
  );
}

function gist({ state, problem, tablets }: NetworkHealth): string {
  if (state === 'refused') return 'Why…';
  const joined = tablets.filter(({ verdict }) => verdict !== 'refused');
  if (problem === null) return plural(joined.length, 'tablet');
  return tablets.some(({ verdict }) => verdict === 'dhcp-failed') ? 'No address' : 'No internet';
}
