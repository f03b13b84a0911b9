import { Check, FileUp, Send, Tablet } from 'lucide-react';
import type { ReactNode } from 'react';
import { useIsAdmin, useNetworkCount } from '../../api/queries';
import type { TabletView } from '../../api/types';
import { plural } from '../../lib/format';
import { links } from '../../lib/route';
import { openPlan } from '../../plan/open-plan';
import { Button } from '../../ui/button';
import { Card } from '../../ui/card';
import { Empty } from '../../ui/empty';
import { useTabletStep } from './tablet-step';

/** Leads to the first provisioned tablet, and then goes away. */
export function Onboarding({ devices }: { devices: TabletView[] }): ReactNode {
  const isAdmin = useIsAdmin();
  const networks = useNetworkCount();
  if (networks === undefined || devices.some(({ enrolledAt }) => enrolledAt)) return null;
  if (isAdmin) return <Steps devices={devices} networks={networks} />;
  return (
    devices.length === 0 && (
      <Empty icon={Tablet} title="No tablets yet">
        They appear here as soon as they are plugged in.
      </Empty>
    )
  );
}

function Steps({ devices, networks }: { devices: TabletView[]; networks: number }): ReactNode {
  const { isDone, advice, ready } = useTabletStep(devices);
  const steps = [
    {
      title: 'Import your networks',
      isDone: networks > 0,
      body: <ImportStep networks={networks} />,
    },
    { title: 'Plug in one tablet', isDone, body: advice },
    {
      title: 'Provision it',
      isDone: false,
      body: (
        <>
          <p className="muted">
            {isDone && !ready && 'Choose “Provision all” below. '}
            You see the plan before anything changes, and a rooted tablet is backed up first.
          </p>
          {ready && networks > 0 && (
            <Button look="primary" icon={Send} onClick={() => openPlan(ready)}>
              {ready.options?.withoutRoot ? 'Provision it without root…' : 'Provision this tablet…'}
            </Button>
          )}
        </>
      ),
    },
  ];
  const current = steps.find((step) => !step.isDone);
  return (
    <Card title="Get started" note="Three steps put your Wi-Fi networks on a first tablet.">
      <ol className="onboarding">
        {steps.map((step, index) => (
          <li key={step.title} aria-current={step === current ? 'step' : undefined}>
            <span className={`step-mark ${step.isDone ? 'tone-good' : 'tone-plain'}`}>
              {step.isDone ? <Check role="img" aria-label="Done" /> : index + 1}
            </span>
            <div className="stack tight" aria-live="polite">
              <h3>{step.title}</h3>
              {step.body}
            </div>
          </li>
        ))}
      </ol>
    </Card>
  );
}

function ImportStep({ networks }: { networks: number }): ReactNode {
  if (networks > 0) return <p className="muted">{plural(networks, 'network')} in your list.</p>;
  return (
    <>
      <p className="muted">From a spreadsheet, or from a tablet that is already set up.</p>
      <a className="button primary" href={links.import}>
        <FileUp />
        Import networks
      </a>
      <p className="muted">
        Moving from another computer? <a href={links.settings}>Restore a backup</a>.
      </p>
    </>
  );
}
