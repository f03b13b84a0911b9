import { Check, FileUp, Tablet } from 'lucide-react';
import type { ReactNode } from 'react';
import { useIsAdmin, useNetworkCount } from '../api/queries';
import type { TabletView } from '../api/types';
import { plural } from '../lib/format';
import { links } from '../lib/route';
import { Card } from '../ui/card';
import { Empty } from '../ui/empty';

/** Leads to the first provisioned tablet, and then goes away. */
export function Onboarding({ devices }: { devices: TabletView[] }): ReactNode {
  const isAdmin = useIsAdmin();
  const networks = useNetworkCount();
  if (networks === undefined || devices.some(({ enrolledAt }) => enrolledAt)) return null;
  if (!isAdmin) {
    return (
      devices.length === 0 && (
        <Empty icon={Tablet} title="No tablets yet">
          They appear here as soon as they are plugged in.
        </Empty>
      )
    );
  }

  const ready = devices.filter(({ attached, needsTap }) => attached && !needsTap).length;
  const steps = [
    {
      title: 'Import your networks',
      done: networks > 0 && `${plural(networks, 'network')} in your list.`,
      how: 'From a spreadsheet, or from a tablet that is already set up.',
      action: (
        <a className="button primary" href={links.import}>
          <FileUp />
          Import networks
        </a>
      ),
    },
    {
      title: 'Plug in the tablets',
      done: ready > 0 && `${plural(ready, 'tablet')} plugged in.`,
      how: 'Turn on USB debugging in each one’s Developer options, and tap Allow when it asks. It needs root too, unless it has Android 11, 12, 15 or 16.',
    },
    {
      title: 'Provision them',
      done: false,
      how: 'Choose “Provision all”. You see the plan before anything changes, and every rooted tablet is backed up first.',
    },
  ];
  const current = steps.find(({ done }) => !done);
  return (
    <Card title="Get started" note="Three steps put your Wi-Fi networks on every tablet.">
      <ol className="onboarding">
        {steps.map((step, index) => (
          <li key={step.title} aria-current={step === current ? 'step' : undefined}>
            <span className={`step-mark ${step.done ? 'tone-good' : 'tone-plain'}`}>
              {step.done ? <Check role="img" aria-label="Done" /> : index + 1}
            </span>
            <div className="stack tight">
              <h3>{step.title}</h3>
              <p className="muted">{step.done || step.how}</p>
              {!step.done && step.action}
            </div>
          </li>
        ))}
      </ol>
    </Card>
  );
}
