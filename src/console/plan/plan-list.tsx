import { ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { plural } from '../lib/format';
import { isOver, type LiveRun } from '../running/progress';
import { ResultList } from '../running/result-list';

/** What cannot be done, then what changes, and the rest folded into one line. */
export function PlanList({ plan }: { plan: LiveRun }): ReactNode {
  const [showsRest, setShowsRest] = useState(false);
  const changing = plan.devices.filter(({ status }) => status === 'would-change');
  const failed = plan.devices.filter(({ error }) => error);
  const rest = plan.devices.filter(({ status }) => status === 'unchanged');
  const unread = plan.devices.filter((tablet) => !isOver(tablet));
  const leading = [...failed, ...changing, ...unread];
  return (
    <div className="card scrolls">
      {leading.length > 0 && <ResultList run={plan} tablets={leading} />}
      {rest.length > 0 && (
        <button
          type="button"
          className="fold"
          aria-expanded={showsRest}
          onClick={() => setShowsRest(!showsRest)}
        >
          <ChevronRight />
          {plural(rest.length, 'tablet')} already in sync
        </button>
      )}
      {showsRest && <ResultList run={plan} tablets={rest} />}
    </div>
  );
}
