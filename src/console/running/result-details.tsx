import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { get } from '../api/client';
import type { RunView, TabletProgress } from '../api/types';
import { withCure } from '../lib/cures';
import { dotted, duration, rate } from '../lib/format';
import { links } from '../lib/route';
import { FindingsTable } from '../tablet/findings-table';
import { Loaded } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { isOver } from './progress';
import { runPath } from './run-queries';
import { stepLabel } from './run-words';

export function ResultDetails(props: { runId: string; tablet: TabletProgress }): ReactNode {
  const { runId, tablet } = props;
  const { position, steps, push } = tablet;
  const findings = useQuery({
    queryKey: ['findings', runId, position],
    queryFn: async () =>
      (await get<RunView>(runPath(runId), { position })).devices[0]?.findings ?? [],
    enabled: isOver(tablet),
    staleTime: 'static',
  });
  return (
    <div className="result-details stack tight">
      {tablet.warningDetails.map(withCure).map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
      {isOver(tablet) && (
        <Loaded query={findings} what="the findings">
          {(list) =>
            list.length > 0 && (
              <div className="card">
                <FindingsTable findings={list} serial={tablet.serial} />
              </div>
            )
          }
        </Loaded>
      )}
      <small>{steps.map(({ step }) => stepLabel(step, tablet)).join(' → ')}</small>
      <small>
        {dotted(
          push && `${push.percent}% sent at ${rate(push.bytesPerSecond)}`,
          isOver(tablet) && `took ${duration(tablet.durationMs)}`,
          tablet.error?.code,
        )}
      </small>
      {tablet.release && <a href={links.tablet(tablet.serial)}>Open this tablet</a>}
    </div>
  );
}
