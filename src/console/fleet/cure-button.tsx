import type { ReactNode } from 'react';
import { useIsAdmin } from '../api/queries';
import type { RunOptions, TabletView } from '../api/types';
import { openPlan } from '../plan/open-plan';
import { Button } from '../ui/button';
import { isWithoutRoot } from './tablet-words';

/** Opens the plan with the option that this tablet needs, if a plain provisioning would not help. */
export function CureButton({ tablet }: { tablet: TabletView }): ReactNode {
  const isAdmin = useIsAdmin();
  const cure = cureFor(tablet);
  if (!isAdmin || !tablet.attached || tablet.lifecycle !== 'active' || !cure) return null;
  return (
    <Button onClick={() => openPlan({ tablets: [tablet.id], options: cure.options })}>
      {cure.label}
    </Button>
  );
}

function cureFor(tablet: TabletView): { label: string; options: RunOptions } | undefined {
  if (tablet.error?.cure?.code === 'without-root') {
    return { label: 'Provision without root…', options: { withoutRoot: true } };
  }
  if (tablet.driftCause === 'own-networks' && !isWithoutRoot(tablet)) {
    return { label: 'Remove its own networks…', options: { prune: true } };
  }
  return undefined;
}
