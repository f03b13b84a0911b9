import type { ReactNode } from 'react';
import type { TabletProgress } from '../api/types';
import { rate } from '../lib/format';
import { fractionDone } from './progress';

export function StepProgress({ tablet }: { tablet: TabletProgress }): ReactNode {
  const { push } = tablet;
  return (
    <div className="step-progress">
      <progress aria-label="Progress" value={fractionDone(tablet)} />
      {push && (
        <small>
          {push.percent}% sent · {rate(push.bytesPerSecond)}
        </small>
      )}
    </div>
  );
}
