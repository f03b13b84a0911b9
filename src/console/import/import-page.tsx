import { Eye } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useActivity, useIsAdmin, useWhenTabletsFollow } from '../api/queries';
import type { ImportReport } from '../api/types';
import { dateTime, dotted, number, plural } from '../lib/format';
import { links } from '../lib/route';
import { Card } from '../ui/card';
import { Empty } from '../ui/empty';
import { Notice } from '../ui/notice';
import { PageHeader } from '../ui/page-header';
import { DropZone } from './drop-zone';
import { FromTablet } from './from-tablet';
import type { Source } from './import-request';
import { Review } from './review';
import { UndoButton } from './undo-button';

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
          <DropZone onChoose={setSource} />
          <div className="columns">
            <FromTablet onChoose={setSource} />
            <LastImport onUndone={() => setDone(undefined)} />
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

function LastImport({ onUndone }: { onUndone: () => void }): ReactNode {
  const last = useActivity({ limit: 200 }).data?.items.find(({ undoable }) => undoable);
  return (
    last && (
      <Card title="Last import" note={dotted(dateTime(last.at), last.actor)}>
        <div className="padded row">
          <p className="grow">{last.summary}</p>
          <UndoButton summary={last.summary} onUndone={onUndone} />
        </div>
      </Card>
    )
  );
}
