import { Lightbulb } from 'lucide-react';
import type { ReactNode } from 'react';
import { send } from '../api/client';
import { tabletPath } from '../api/queries';
import type { TabletView, Identified } from '../api/types';
import { useAction } from '../api/use-action';
import { Button } from '../ui/button';
import { toast } from '../ui/toast';
import { nameOf } from './tablet-words';

/** `compact`: only the icon, for a tile or a row. */
export function IdentifyButton(props: { tablet: TabletView; compact?: boolean }): ReactNode {
  const { tablet, compact } = props;
  const name = nameOf(tablet);
  const identify = useAction({
    mutationFn: () => send<Identified>('POST', `${tabletPath(tablet.id)}/identify`),
    onSuccess: ({ message }) => toast(`${name}: ${message}`),
    onError: ({ message }) => toast(`${name} could not show itself. ${message}`),
  });
  if (!tablet.attached) return null;
  return (
    <Button
      look={compact ? 'quiet' : undefined}
      icon={Lightbulb}
      title="Identify: make this tablet show itself"
      aria-label={compact ? `Identify ${name}` : undefined}
      busy={identify.isPending}
      onClick={() => identify.mutate()}
    >
      {!compact && 'Identify'}
    </Button>
  );
}
