import type { ReactNode } from 'react';
import type { Step, TabletProgress } from '../api/types';
import { rate } from '../lib/format';

const ORDER: Step[] = ['probe', 'read', 'quiet', 'backup', 'push', 'install', 'start', 'verify'];

export function StepProgress({ tablet }: { tablet: TabletProgress }): ReactNode {
  const { step, steps, push } = tablet;
  const reached = Math.max(0, ...steps.map((taken) => ORDER.indexOf(taken.step)));
  const within = step === 'push' && push ? push.percent / 100 : 0.5;
  return (
    <div className="step-progress">
      <progress aria-label="Progress" max={ORDER.length} value={step ? reached + within : 0} />
      {push && (
        <small>
          {push.percent}% sent · {rate(push.bytesPerSecond)}
        </small>
      )}
    </div>
  );
}
