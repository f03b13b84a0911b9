import { Eye, Undo2 } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useActivity, useIsAdmin, useWhenTabletsFollow } from '../api/queries';
import type { ActivityView, ImportReport } from '../api/types';
import { dateTime, dotted, number, plural } from '../lib/format';
import { links } from '../lib/route';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import { Empty } from '../ui/empty';
import { Notice } from '../ui/notice';
import { PageHeader } from '../ui/page-header';
import { DropZone } from './drop-zone';
import { FromTablet } from './from-tablet';
import type { Source } from './import-request';
import { OutdatedRows } from './outdated-rows';
import { Review } from './review';
import { SkippedRows } from './skipped-rows';
import { UndoDialog } from './undo-dialog';

export function ImportPage(): ReactNode {
  const isAdmin = useIsAdmin();
  const [source, setSource] = useState<Source>();
  const [done, setDone] = useState<ImportReport>();
  const finish = (report?: ImportReport): void => {
    setDone(report);
    setSource(undefined);
    window.scrollTo(0, 0);
  };
  return (
    <>
      <PageHeader title="Import" note="You see what would change before anything is saved." />
      {!isAdmin ? (
        <Empty icon={Eye} title="Only an admin can import">
          You are signed in to view only.
        </Empty>
      ) : source ? (
        <Review source={source} onFinish={finish} />
      ) : (
        <>
          {done && <Imported report={done} />}
          {done && <SkippedRows report={done} />}
          <OutdatedRows rows={done?.outdatedRows ?? []} />
          <DropZone onChoose={setSource} />
          <div className="columns">
            <FromTablet onChoose={setSource} />
            <LastImport onSuperseded={() => setDone(undefined)} />
          </div>
        </>
      )}
    </>
  );
}

function Imported({ report }: { report: ImportReport }): ReactNode {
  const { added, changed, removed, skipped } = report;
  const when = useWhenTabletsFollow();
  const next = (
    <a className="button primary" href={links.fleet} ref={focusOnce}>
      Go to the fleet
    </a>
  );
  return (
    <div role="status">
      <Notice tone="good" title="Imported" action={next}>
        {dotted(
          `${plural(added, 'network')} added`,
          `${number(changed)} changed`,
          `${number(removed)} removed`,
          skipped > 0 && `${number(skipped)} skipped`,
        )}
        . Tablets get them {when}.
      </Notice>
    </div>
  );
}

function focusOnce(element: HTMLElement | null): void {
  element?.focus();
}

/** `onSuperseded`: the import that was the last when this appeared has been undone, or followed. */
function LastImport({ onSuperseded }: { onSuperseded: () => void }): ReactNode {
  const { data, isSuccess, isFetchedAfterMount } = useActivity({ undoable: true, limit: 1 });
  const last = data?.items[0];
  const lastId = isSuccess && isFetchedAfterMount ? (last?.id ?? '') : undefined;
  const firstId = useRef<string>(undefined);
  useEffect(() => {
    firstId.current ??= lastId;
    if (lastId !== undefined && lastId !== firstId.current) onSuperseded();
  }, [lastId, onSuperseded]);
  const [undoing, setUndoing] = useState<ActivityView>();
  return (
    <>
      {last && (
        <Card title="Last import" note={dotted(dateTime(last.at), last.actor)}>
          <div className="padded row">
            <p className="grow">{last.summary}</p>
            <Button icon={Undo2} onClick={() => setUndoing(last)}>
              Undo…
            </Button>
          </div>
        </Card>
      )}
      {undoing && <UndoDialog entry={undoing} onClose={() => setUndoing(undefined)} />}
    </>
  );
}
