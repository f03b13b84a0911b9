import { ScanSearch, Send } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useNetworkCount } from '../api/queries';
import { useAction } from '../api/use-action';
import { openPlan } from '../plan/open-plan';
import { Button } from '../ui/button';
import { toast } from '../ui/toast';
import { startRun } from './run-queries';
import { StrictAuditDialog } from './strict-audit-dialog';

interface Props {
  tablets: string[];
  /** Follows the verb, as in "Audit all". */
  scope?: string;
  onProvision?: () => void;
  /** For a tablet that is retired or lost, which is never written. */
  isAuditOnly?: boolean;
}

export function RunButtons({ tablets, scope, onProvision, isAuditOnly }: Props): ReactNode {
  const [isStrict, setStrict] = useState(false);
  const hasNetworks = useNetworkCount() !== 0;
  const audit = useAction({
    mutationFn: () => startRun({ kind: 'audit', devices: tablets }),
    onError: ({ message }) => toast(`The audit did not start. ${message}`),
  });
  const suffix = scope ? ` ${scope}` : '';
  return (
    <>
      <Button disabled={tablets.length === 0} onClick={() => setStrict(true)}>
        Strict audit…
      </Button>
      <Button
        icon={ScanSearch}
        title="Compare with your networks, and change nothing"
        disabled={tablets.length === 0}
        busy={audit.isPending}
        onClick={() => audit.mutate()}
      >
        Audit{suffix}
      </Button>
      {!isAuditOnly && (
        <Button
          look={hasNetworks ? 'primary' : undefined}
          icon={Send}
          title="See what would change, then confirm"
          disabled={tablets.length === 0}
          onClick={() => openPlan({ tablets, onStarted: onProvision })}
        >
          Provision{suffix}…
        </Button>
      )}
      {isStrict && <StrictAuditDialog tablets={tablets} onClose={() => setStrict(false)} />}
    </>
  );
}
