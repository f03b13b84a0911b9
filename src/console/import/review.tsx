import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { FileText, Tablet } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { refreshNetworks } from '../networks/refresh-networks';
import { problemOf } from '../api/client';
import type { ImportColumn, ImportProblem, ImportReport } from '../api/types';
import { useAction } from '../api/use-action';
import { useDebounced } from '../lib/use-debounced';
import { Button } from '../ui/button';
import { Loading } from '../ui/loaded';
import { ErrorNotice } from '../ui/notice';
import { Changes } from './changes';
import { Columns } from './columns';
import { Confirm } from './confirm';
import { confirmPreview } from './confirm-preview';
import { type ImportChoices, requestImport, type Source } from './import-request';
import { OutdatedRows } from './outdated-rows';
import { Problems } from './problems';
import { SupplementCard } from './supplement-card';

interface Props {
  source: Source;
  /** Without a report when the admin gave up. */
  onFinish: (report?: ImportReport) => void;
}

interface Preview {
  columns: ImportColumn[];
  warnings: ImportProblem[];
  report?: ImportReport;
  refusal?: Error;
}

const FIRST_CHOICES: ImportChoices = {
  map: {},
  encoding: '',
  supplement: { identity: '', password: '', caCert: '' },
  group: '',
  replace: false,
  keepEdits: true,
  skipInvalid: false,
};

export function Review({ source, onFinish }: Props): ReactNode {
  const [choices, setChoices] = useState(FIRST_CHOICES);
  const group = useDebounced(choices.group);
  const identity = useDebounced(choices.supplement.identity);
  const password = useDebounced(choices.supplement.password);
  const supplement = { ...choices.supplement, identity, password };
  const isTyping =
    group !== choices.group ||
    identity !== choices.supplement.identity ||
    password !== choices.supplement.password;
  // A dry run that skips invalid rows gives the errors and the changes together.
  const asked = { ...choices, group, supplement, skipInvalid: true, dryRun: true };
  const { data, error, isFetching, isPlaceholderData, refetch } = useQuery({
    // It follows no topic, so that it does not change while it is being read.
    queryKey: ['import-preview', source.name, asked],
    queryFn: () => preview(requestImport(source, asked)),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const save = useAction({
    mutationFn: ({ previewId, ...shown }: ImportReport) =>
      confirmPreview(requestImport(source, { ...choices, previewId }), shown, refetch),
    onSuccess: (report) => {
      onFinish(report);
      void refreshNetworks();
    },
  });
  const { report, refusal, columns = [], warnings = [] } = data ?? {};
  const needsColumns = problemOf(refusal)?.code === 'IMPORT_NO_HEADER' && columns.length > 0;

  return (
    <>
      <div className="card padded row">
        {'device' in source ? <Tablet /> : <FileText />}
        <strong className="grow truncate">{source.name}</strong>
        <Button autoFocus onClick={() => onFinish()}>
          Start over
        </Button>
      </div>
      <div className="with-side">
        <div className="stack">
          {!data && isFetching && <Loading>Reading {source.name}…</Loading>}
          <ErrorNotice error={error ?? (needsColumns ? null : (refusal ?? null))} />
          {columns.length > 0 && (
            <Columns
              columns={columns}
              map={choices.map}
              trouble={needsColumns ? refusal?.message : undefined}
              onChange={(map) => setChoices({ ...choices, map })}
            />
          )}
          <SupplementCard
            warnings={warnings}
            value={choices.supplement}
            onChange={(given) => setChoices({ ...choices, supplement: given })}
          />
          <Problems kind="error" problems={report?.errors ?? []} />
          <Problems
            kind="warning"
            problems={warnings.filter(
              ({ message }) => message !== problemOf(refusal)?.reason?.message,
            )}
          />
          <OutdatedRows rows={report?.outdatedRows ?? []} />
          {report && <Changes report={report} />}
        </div>
        <Confirm
          choices={choices}
          hasFiles={'files' in source}
          report={report}
          isBusy={save.isPending || isPlaceholderData || isTyping}
          error={save.error}
          onChange={setChoices}
          onConfirm={(shown) => save.mutate(shown)}
        />
      </div>
    </>
  );
}

/** A refused file is an answer too, and may come with its columns. */
async function preview(request: Promise<ImportReport>): Promise<Preview> {
  try {
    const report = await request;
    return { report, columns: report.columns, warnings: report.warnings };
  } catch (error) {
    const problem = problemOf(error);
    if (!problem || problem.code === 'UNAUTHENTICATED') throw error;
    const { columns = [], warnings = [] } = problem;
    return {
      refusal: error as Error,
      columns,
      warnings,
    };
  }
}
