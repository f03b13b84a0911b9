import type { ReactNode } from 'react';
import type { TabletProgress } from '../api/types';
import { rate } from '../lib/format';
import { fractionDone } from './progress';
import { appliedWords } from './run-words';

export function StepProgress({ tablet }: { tablet: TabletProgress }): ReactNode {
  const { push } = tablet;
  const words =
    appliedWords(tablet) ?? (push && `${push.percent}% sent · ${rate(push.bytesPerSecond)}`);
  return (
    <div className="step-progress">
      <progress aria-label="Progress" value={fractionDone(tablet)} />
      {words && <small>{words}</small>}
    </div>
  );
}
