import { Unplug } from 'lucide-react';
import type { ReactNode } from 'react';
import type { TabletDetail } from '../api/types';
import { CureButton } from '../fleet/cure-button';
import { DRIFT_CAUSES, stateOf, STATES } from '../fleet/tablet-words';
import { withCure } from '../lib/cures';
import { number, plural } from '../lib/format';
import { links } from '../lib/route';
import { isOver } from '../running/progress';
import { resultLook } from '../running/run-words';
import { StepProgress } from '../running/step-progress';
import { useTabletActivity } from '../running/use-tablet-activity';
import { Badge } from '../ui/badge';

export function TabletState({ tablet }: { tablet: TabletDetail }): ReactNode {
  const activity = useTabletActivity()(tablet);
  const isBusy = activity && !isOver(activity);
  const refused = tablet.findings.find(({ kind }) => kind === 'disabled')?.ssid;
  return (
    <section className="card padded row tablet-state" aria-label="State">
      <Badge {...(isBusy ? resultLook(activity) : STATES[stateOf(tablet)])} />
      <div className="grow">{isBusy ? <StepProgress tablet={activity} /> : explain(tablet)}</div>
      {!isBusy && <CureButton tablet={tablet} />}
      {tablet.driftCause === 'refused-password' && refused !== undefined && (
        <a className="button" href={links.network(refused)}>
          Correct the password
        </a>
      )}
      {!tablet.attached && <Badge label="Not plugged in" icon={Unplug} tone="plain" />}
    </section>
  );
}

function explain(tablet: TabletDetail): string {
  const { error, driftCause, state, unsupportedCount, wantedNetworks } = tablet;
  const held = tablet.heldSinceRetiring.length;
  if (held > 0)
    return `It holds ${number(held)} of your networks again. Retire it once more to clear it.`;
  if (tablet.lifecycle !== 'active') return STATES[tablet.lifecycle].meaning;
  if (error) return withCure(error);
  if (driftCause) return DRIFT_CAUSES[driftCause].meaning;
  if (state !== 'in-sync' || unsupportedCount === 0) return STATES[state].meaning;
  return `It cannot hold ${number(unsupportedCount)} of its ${plural(wantedNetworks, 'network')}; the findings say why. It held the rest when it was last checked.`;
}
