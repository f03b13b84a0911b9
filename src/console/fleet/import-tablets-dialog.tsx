import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { refresh } from '../api/cache';
import { problemOf, send, url } from '../api/client';
import type { ImportProblem, TabletImportReport } from '../api/types';
import { useAction } from '../api/use-action';
import { type ColumnChoices, columnQuery, NO_COLUMN_CHOICES } from '../import/column-choices';
import { Columns } from '../import/columns';
import { confirmPreview } from '../import/confirm-preview';
import { EncodingField } from '../import/encoding-field';
import { DownloadRows, SkippedRows } from '../import/skipped-rows';
import { withCure } from '../lib/cures';
import { number, plural } from '../lib/format';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { CheckField, Field } from '../ui/fields';
import { Loading } from '../ui/loaded';
import { ErrorNotice, Notice } from '../ui/notice';
import { Paged } from '../ui/pager';
import { toast } from '../ui/toast';
import { TabletChanges } from './tablet-changes';

/** It is read once, so that what is imported is what was previewed. */
interface ChosenFile {
  name: string;
  bytes: ArrayBuffer;
  /** Tells it from the same file as it was before a correction. */
  chosenAt: number;
}

const FIELDS = { serial: 'Serial', name: 'Name', groups: 'Groups', note: 'Note' };

export function ImportTabletsDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [file, setFile] = useState<ChosenFile>();
  const [encoding, setEncoding] = useState('');
  const [choices, setChoices] = useState<ColumnChoices>(NO_COLUMN_CHOICES);
  const [skipInvalid, setSkipInvalid] = useState(false);
  const upload = (
    options: Record<string, string | boolean | undefined>,
  ): Promise<TabletImportReport> =>
    send(
      'POST',
      url('/api/devices/import', { ...options, ...columnQuery(choices), encoding }),
      file?.bytes,
    );
  const open = useAction({
    mutationFn: async (chosen: File) => {
      setFile({ name: chosen.name, bytes: await chosen.arrayBuffer(), chosenAt: Date.now() });
      setChoices(NO_COLUMN_CHOICES);
      setSkipInvalid(false);
    },
  });
  const preview = useQuery({
    queryKey: ['tablet-import-preview', file?.chosenAt, encoding, choices],
    // A dry run that skips invalid rows gives the errors and the changes together. A refusal is an answer too.
    queryFn: () =>
      upload({ dryRun: true, skipInvalid: true }).then(
        (report) => ({ report, refusal: null }),
        (refusal: unknown) => ({ report: undefined, refusal: refusal as Error }),
      ),
    enabled: !!file,
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const save = useAction({
    mutationFn: ({ previewId, ...shown }: TabletImportReport) =>
      confirmPreview(upload({ previewId, skipInvalid }), shown, preview.refetch),
    onSuccess: async ({ added, changed, skipped }) => {
      await refresh('devices');
      toast(`${plural(added, 'tablet')} added, and ${number(changed)} changed.`);
      if (skipped === 0) onClose();
    },
  });

  if (save.data?.skipped) {
    return (
      <Dialog wide title="Tablets imported" onClose={onClose}>
        <SkippedRows report={save.data} />
      </Dialog>
    );
  }
  const { report, refusal = null } = preview.data ?? {};
  const problem = problemOf(refusal);
  const columns = report?.columns ?? problem?.columns ?? [];
  const trouble = columns.length > 0 ? problem?.detail : undefined;
  const errors = report?.errors ?? [];
  const count = report && (errors.length === 0 || skipInvalid) ? report.changes.length : 0;
  const confirm = (
    <Button
      type="submit"
      look="primary"
      disabled={count === 0}
      busy={save.isPending || preview.isPlaceholderData}
    >
      {count > 0 ? `Import ${plural(count, 'tablet')}` : 'Import'}
    </Button>
  );
  return (
    <Dialog
      wide
      title="Import tablets"
      actions={confirm}
      onSubmit={() => report && save.mutate(report)}
      onClose={onClose}
    >
      <div className="columns">
        <Field
          label="Spreadsheet"
          hint="An Excel or CSV file with the columns serial, name, groups and note. The tablets need not be plugged in. An export is a good start."
        >
          {(control) => (
            <input
              {...control}
              type="file"
              // So that the same file can be chosen again once it is corrected.
              onClick={({ currentTarget }) => (currentTarget.value = '')}
              onChange={({ target }) => {
                save.reset();
                if (target.files?.[0]) open.mutate(target.files[0]);
              }}
            />
          )}
        </Field>
        <EncodingField value={encoding} onChange={setEncoding} />
      </div>
      {preview.isLoading && <Loading>Reading {file?.name}…</Loading>}
      <ErrorNotice error={open.error ?? save.error ?? (trouble ? null : refusal)} />
      <Problems tone="warn" title="Worth a look" problems={report?.warnings ?? []} />
      {columns.length > 0 && !(preview.isPlaceholderData && choices === NO_COLUMN_CHOICES) && (
        <section className="stack" aria-label="Columns">
          <h3>Columns</h3>
          <Columns
            list="tablets"
            fields={FIELDS}
            columns={columns}
            choices={choices}
            trouble={trouble}
            onChange={setChoices}
          />
        </section>
      )}
      <Problems
        tone="bad"
        title={`Correct ${file?.name ?? ''}, or skip these rows`}
        problems={errors}
      />
      {errors.length > 0 && (
        <>
          <DownloadRows problems={errors} />
          <CheckField
            label="Skip the rows with errors"
            checked={skipInvalid}
            onChange={setSkipInvalid}
          />
        </>
      )}
      {report && <TabletChanges report={report} />}
    </Dialog>
  );
}

function Problems(props: {
  tone: 'bad' | 'warn';
  title: string;
  problems: ImportProblem[];
}): ReactNode {
  const { problems, ...notice } = props;
  if (problems.length === 0) return null;
  return (
    <Notice {...notice}>
      <Paged items={problems} limit={5}>
        {(page) =>
          page.map((problem, index) => (
            <p key={index}>
              {problem.name && <strong>{problem.name} · </strong>}
              {withCure(problem)}
            </p>
          ))
        }
      </Paged>
    </Notice>
  );
}
