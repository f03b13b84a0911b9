import type { ReactNode } from 'react';
import { useIsAdmin } from '../api/queries';
import type { TabletView } from '../api/types';
import { openPlan } from '../plan/open-plan';
import { Button } from '../ui/button';

export function CureButton({ tablet }: { tablet: TabletView }): ReactNode {
  const isAdmin = useIsAdmin();
  if (!isAdmin || !tablet.attached || tablet.error?.cure?.code !== 'without-root') return null;
  return (
    <Button onClick={() => openPlan({ tablets: [tablet.id], options: { withoutRoot: true } })}>
      Provision without root…
    </Button>
  );
}
