import { Unplug } from 'lucide-react';
import type { ReactNode } from 'react';
import type { TabletView } from '../api/types';
import { CureButton } from '../fleet/cure-button';
import { stateOf, STATES } from '../fleet/tablet-words';
import { withCure } from '../lib/cures';
import { isOver } from '../running/progress';
import { resultLook } from '../running/run-words';
import { StepProgress } from '../running/step-progress';
import { useTabletActivity } from '../running/use-tablet-activity';
import { Badge } from '../ui/badge';

export function TabletState({ tablet }: { tablet: TabletView }): ReactNode {
  const activity = useTabletActivity()(tablet);
  const state = STATES[stateOf(tablet)];
  const isBusy = activity && !isOver(activity);
  return (
    <section className="card padded row tablet-state" aria-label="State">
      <Badge {...(isBusy ? resultLook(activity) : state)} />
      <div className="grow">
        {isBusy ? (
          <StepProgress tablet={activity} />
        ) : tablet.error ? (
          withCure(tablet.error)
        ) : (
          state.meaning
        )}
      </div>
      {!isBusy && <CureButton tablet={tablet} />}
      {!tablet.attached && <Badge label="Not plugged in" icon={Unplug} tone="plain" />}
    </section>
  );
}
