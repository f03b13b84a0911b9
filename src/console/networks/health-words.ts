import { CircleCheck, CircleDashed, CircleX } from 'lucide-react';
import type { ListedNetwork, NetworkHealth } from '../api/types';
import type { Look } from '../ui/badge';
import { hasPassword } from './network-words';

export const HEALTH_LOOKS: Record<NetworkHealth['state'], Look> = {
  refused: { label: 'Refused', icon: CircleX, tone: 'bad' },
  works: { label: 'Works', icon: CircleCheck, tone: 'good' },
  untried: { label: 'Untried', icon: CircleDashed, tone: 'plain' },
};

export function needsCorrection({ security, health }: ListedNetwork): boolean {
  return health?.state === 'refused' && hasPassword(security);
}
