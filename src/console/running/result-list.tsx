import { ChevronRight, TriangleAlert } from 'lucide-react';
import { memo, type ReactNode, useState } from 'react';
import type { TabletProgress } from '../api/types';
import { withCure } from '../lib/cures';
import { dotted, plural } from '../lib/format';
import { Badge } from '../ui/badge';
import { isOver, type LiveRun } from './progress';
import { ResultDetails } from './result-details';
import {
  appliedWords,
  changeWords,
  keptRunning,
  plannedRestart,
  resultLook,
  resultName,
} from './run-words';

/** Tablets of a run or a plan, each of which opens to its findings and steps. */
export function ResultList({
  run,
  tablets,
}: {
  run: LiveRun;
  tablets: TabletProgress[];
}): ReactNode {
  return (
    <ul className="results" aria-label="Tablets">
      {tablets.map((tablet) => (
        <Result
          key={`${run.id}/${tablet.position}`}
          runId={run.id}
          tablet={tablet}
          kind={run.kind}
          options={run.options}
        />
      ))}
    </ul>
  );
}

interface Props extends Pick<LiveRun, 'kind' | 'options'> {
  runId: string;
  tablet: TabletProgress;
}

const Result = memo(function Result({ runId, tablet, kind, options }: Props): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const drift = tablet.status === 'drifted' && plural(tablet.driftCount, 'difference');
  const restart = plannedRestart(tablet, options.reboot);
  const remark = tablet.error ? withCure(tablet.error) : restart?.why;
  return (
    <li>
      <button type="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        <ChevronRight />
        <span className="grow truncate">
          <strong>{resultName(tablet)}</strong>
          <span className="muted">
            {dotted(tablet.model, tablet.release && `Android ${tablet.release}`)}
          </span>
        </span>
        <span>
          {dotted(
            changeWords(tablet),
            drift,
            appliedWords(tablet),
            keptRunning(tablet) && 'no restart',
          )}
        </span>
        {tablet.warnings.length > 0 && (
          <Badge
            label={plural(tablet.warnings.length, 'warning')}
            icon={TriangleAlert}
            tone="warn"
          />
        )}
        <Badge {...(restart?.look ?? resultLook(tablet, { kind, options }))} />
      </button>
      {remark && <p className="result-remark">{remark}</p>}
      {isOpen && <ResultDetails key={String(isOver(tablet))} runId={runId} tablet={tablet} />}
    </li>
  );
});
