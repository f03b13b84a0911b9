import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { FileText, Tablet } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { FIELD_LABELS } from '../networks/network-words';
import { refreshNetworks } from '../networks/refresh-networks';
import { problemOf } from '../api/client';
import type { ImportProblem, ImportReport } from '../api/types';
import { useAction } from '../api/use-action';
import { withCure } from '../lib/cures';
import { useDebounced } from '../lib/use-debounced';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import { Loading } from '../ui/loaded';
import { ErrorNotice, Notice } from '../ui/notice';
import { Changes } from './changes';
import { type Column, NO_COLUMN_CHOICES } from './column-choices';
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
  columns: Column[];
  warnings: ImportProblem[];
  report?: ImportReport;
  refusal?: Error;
}

const FIRST_CHOICES: ImportChoices = {
  ...NO_COLUMN_CHOICES,
  encoding: '',
  supplement: { identity: '', password: '', caCert: '', domain: '' },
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
  const domain = useDebounced(choices.supplement.domain);
  const supplement = { ...choices.supplement, identity, password, domain };
  const isTyping =
    group !== choices.group ||
    identity !== choices.supplement.identity ||
    password !== choices.supplement.password ||
    domain !== choices.supplement.domain;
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
  const problem = problemOf(refusal);
  const needsColumns = problem?.code === 'IMPORT_NO_HEADER' && columns.length > 0;
  const noPassword = warnings.filter(({ code }) => code === 'no-password-column');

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
          {noPassword.map((warning) => (
            <Notice key={warning.file ?? ''} tone="warn">
              {withCure(warning)}
            </Notice>
          ))}
          {columns.length > 0 && (
            <Card title="Columns" note="Correct any that were read wrongly.">
              <div className="padded stack">
                <Columns
                  list="networks"
                  fields={FIELD_LABELS}
                  columns={columns}
                  choices={choices}
                  trouble={needsColumns ? problem.detail : undefined}
                  hasRows={report?.format !== 'json'}
                  onChange={(chosen) => setChoices({ ...choices, ...chosen })}
                />
              </div>
            </Card>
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
              (warning) =>
                !noPassword.includes(warning) && warning.message !== problem?.reason?.message,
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
