import { ChevronRight, TriangleAlert } from 'lucide-react';
import { memo, type ReactNode, useState } from 'react';
import type { TabletProgress } from '../api/types';
import { dotted, plural } from '../lib/format';
import { Badge } from '../ui/badge';
import { isOver, type LiveRun } from './progress';
import { ResultDetails } from './result-details';
import { changeWords, resultLook } from './run-words';

/** Each tablet of a run or a plan, which opens to its findings and steps. */
export function ResultList({ run }: { run: LiveRun }): ReactNode {
  return (
    <ul className="results" aria-label="Tablets">
      {run.devices.map((tablet) => (
        <Result key={`${run.id}/${tablet.position}`} runId={run.id} tablet={tablet} />
      ))}
    </ul>
  );
}

const Result = memo(function Result(props: { runId: string; tablet: TabletProgress }): ReactNode {
  const { tablet } = props;
  const [isOpen, setOpen] = useState(false);
  const drift = tablet.status === 'drifted' && plural(tablet.driftCount, 'difference');
  return (
    <li>
      <button type="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        <ChevronRight />
        <span className="grow truncate">
          <strong>{tablet.name ?? tablet.serial}</strong>
          <span className="muted">
            {dotted(tablet.model, tablet.release && `Android ${tablet.release}`)}
          </span>
        </span>
        <span>{dotted(changeWords(tablet), drift)}</span>
        {tablet.warnings.length > 0 && (
          <Badge label={plural(tablet.warnings.length, 'note')} icon={TriangleAlert} tone="plain" />
        )}
        <Badge {...resultLook(tablet)} />
      </button>
      {tablet.error && <p className="result-error">{tablet.error.message}</p>}
      {isOpen && <ResultDetails key={String(isOver(tablet))} {...props} />}
    </li>
  );
});
