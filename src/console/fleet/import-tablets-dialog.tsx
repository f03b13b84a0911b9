import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { refresh } from '../api/cache';
import { problemOf, send, url } from '../api/client';
import type { TabletImportReport, ImportProblem } from '../api/types';
import { EncodingField } from '../import/encoding-field';
import { withCure } from '../lib/cures';
import { dotted, number, plural } from '../lib/format';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Field } from '../ui/fields';
import { GroupTags } from '../ui/groups';
import { Loading } from '../ui/loaded';
import { ErrorNotice, Notice } from '../ui/notice';
import { Paged } from '../ui/pager';
import { Table } from '../ui/table';
import { toast } from '../ui/toast';

interface Upload {
  bytes: ArrayBuffer;
  encoding: string;
}

function upload({ bytes, encoding }: Upload, dryRun: boolean): Promise<TabletImportReport> {
  return send('POST', url('/api/devices/import', { dryRun, encoding }), bytes);
}

export function ImportTabletsDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [file, setFile] = useState<File>();
  const [encoding, setEncoding] = useState('');
  const fileName = file?.name ?? '';
  const review = useMutation({
    mutationFn: async (chosen: { file: File; encoding: string }) => {
      const read = { bytes: await chosen.file.arrayBuffer(), encoding: chosen.encoding };
      return { read, report: await upload(read, true) };
    },
  });
  const save = useMutation({
    mutationFn: (read: Upload) => upload(read, false),
    onSuccess: async ({ added, changed }) => {
      await refresh('devices');
      toast(`${plural(added, 'tablet')} added, and ${number(changed)} changed.`);
      onClose();
    },
  });
  const choose = (nextFile: File | undefined, nextEncoding: string): void => {
    setFile(nextFile);
    setEncoding(nextEncoding);
    save.reset();
    if (nextFile) review.mutate({ file: nextFile, encoding: nextEncoding });
  };
  const report = review.data?.report;
  const count = report && report.errors.length === 0 ? report.added + report.changed : 0;
  const error = review.error ?? save.error;
  const errors = problemOf(error)?.errors ?? report?.errors ?? [];
  const confirm = (
    <Button type="submit" look="primary" disabled={count === 0} busy={save.isPending}>
      {count > 0 ? `Import ${plural(count, 'tablet')}` : 'Import'}
    </Button>
  );
  return (
    <Dialog
      wide
      title="Import tablets"
      actions={confirm}
      onSubmit={() => review.data && save.mutate(review.data.read)}
      onClose={onClose}
    >
      <div className="columns">
        <Field
          label="Spreadsheet"
          hint="An Excel or CSV file with the columns serial, name and groups. The tablets need not be plugged in. An export is a good start."
        >
          {(control) => (
            <input
              {...control}
              type="file"
              // So that the same file can be chosen again once it is corrected.
              onClick={({ currentTarget }) => (currentTarget.value = '')}
              onChange={({ target }) => {
                if (target.files?.[0]) choose(target.files[0], encoding);
              }}
            />
          )}
        </Field>
        <EncodingField value={encoding} onChange={(name) => choose(file, name)} />
      </div>
      {review.isPending && <Loading>Reading {fileName}…</Loading>}
      {error && errors.length === 0 && <ErrorNotice error={error} />}
      <Problems tone="bad" title={`Correct ${fileName}, then choose it again`} problems={errors} />
      <Problems tone="warn" title="Worth a look" problems={report?.warnings ?? []} />
      {report && errors.length === 0 && <Changes report={report} />}
    </Dialog>
  );
}

function Problems(props: {
  tone: 'bad' | 'warn';
  title: string;
  problems: Pick<ImportProblem, 'message' | 'cure'>[];
}): ReactNode {
  const { problems, ...notice } = props;
  if (problems.length === 0) return null;
  return (
    <Notice {...notice}>
      <Paged items={problems} limit={5}>
        {(page) => page.map((problem, index) => <p key={index}>{withCure(problem)}</p>)}
      </Paged>
    </Notice>
  );
}

function Changes({ report }: { report: TabletImportReport }): ReactNode {
  const { added, changed, unchanged, changes } = report;
  // A tablet that is renamed or regrouped must not hide behind hundreds of additions.
  const changesFirst = changes.toSorted(
    (a, b) => Number(a.kind === 'added') - Number(b.kind === 'added'),
  );
  return (
    <>
      <p role="status">
        <strong>
          {dotted(
            `${number(added)} to add`,
            `${number(changed)} to change`,
            `${number(unchanged)} unchanged`,
          )}
        </strong>
      </p>
      {changes.length > 0 && (
        <div className="card">
          <Paged items={changesFirst} limit={5}>
            {(page) => (
              <Table label="Changes" headings={['Change', 'Serial', 'Name', 'Groups']}>
                {page.map(({ kind, serial, name, groups }) => (
                  <tr key={serial}>
                    <td>{kind === 'added' ? 'Add' : 'Change'}</td>
                    <td>{serial}</td>
                    <td>{name}</td>
                    <td>
                      <GroupTags groups={groups} />
                    </td>
                  </tr>
                ))}
              </Table>
            )}
          </Paged>
        </div>
      )}
    </>
  );
}
