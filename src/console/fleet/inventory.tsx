import { BatteryFull, BatteryLow, BatteryMedium } from 'lucide-react';
import type { ReactNode } from 'react';
import type { TabletView } from '../api/types';
import { TimeAgo } from '../ui/time-ago';

const LOW_PERCENT = 20;
const FULL_PERCENT = 80;

export function Battery({ percent }: { percent: number }): ReactNode {
  const isLow = percent <= LOW_PERCENT;
  const Icon = isLow ? BatteryLow : percent < FULL_PERCENT ? BatteryMedium : BatteryFull;
  return (
    <span className={`battery ${isLow ? 'low tone-bad' : ''}`} title="Battery, when last checked">
      <Icon role="img" aria-label="Battery" />
      {percent}%
    </span>
  );
}

export function LastSeen({ tablet: { attached, seenAt } }: { tablet: TabletView }): ReactNode {
  if (attached) return 'plugged in';
  return seenAt ? <TimeAgo at={seenAt} /> : 'never';
}
