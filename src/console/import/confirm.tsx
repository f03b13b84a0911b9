import { type ReactNode, useState } from 'react';
import { useWhenTabletsFollow } from '../api/queries';
import type { ImportReport } from '../api/types';
import { plural } from '../lib/format';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import { CheckField, TextField } from '../ui/fields';
import { ErrorNotice, Notice } from '../ui/notice';
import { EncodingField } from './encoding-field';
import type { ImportChoices } from './import-request';
import { RemovalsDialog, removesMany } from './removals-dialog';

interface Props {
  choices: ImportChoices;
  hasFiles: boolean;
  report: ImportReport | undefined;
  isBusy: boolean;
  error: Error | null;
  onChange: (choices: ImportChoices) => void;
  onConfirm: (shown: ImportReport) => void;
}

export function Confirm({
  choices,
  hasFiles,
  report,
  isBusy,
  error,
  onChange,
  onConfirm,
}: Props): ReactNode {
  const when = useWhenTabletsFollow();
  const [asked, setAsked] = useState<ImportReport>();
  const confirm = (): void => {
    if (report && removesMany(report)) setAsked(report);
    else if (report) onConfirm(report);
  };
  const caughtUp = report?.caughtUp ?? 0;
  const changes = report?.changes.length ?? 0;
  const removed = report?.removed ?? 0;
  const hasErrors = !!report?.errors.length;
  const isBlocked = hasErrors && !choices.skipInvalid;
  return (
    <Card title="Options">
      <div className="padded stack">
        <TextField
          label="Put them in a group"
          hint="Optional. A network in no group goes to every tablet."
          value={choices.group}
          onChange={(group) => onChange({ ...choices, group })}
        />
        {hasFiles && (
          <EncodingField
            value={choices.encoding}
            onChange={(encoding) => onChange({ ...choices, encoding })}
          />
        )}
        <CheckField
          label={choices.group.trim() ? 'Replace that group' : 'Replace the whole list'}
          hint="Removes the networks that this import lacks."
          checked={choices.replace}
          onChange={(replace) => onChange({ ...choices, replace })}
        />
        <CheckField
          label="Keep newer edits"
          hint="A cell that is the same as at the last import leaves a correction alone."
          checked={choices.keepEdits}
          onChange={(keepEdits) => onChange({ ...choices, keepEdits })}
        />
        {hasErrors && (
          <CheckField
            label="Skip the rows with errors"
            hint="Or correct them in the file, and start over."
            checked={choices.skipInvalid}
            onChange={(skipInvalid) => onChange({ ...choices, skipInvalid })}
          />
        )}
      </div>
      <div className="card-foot stack tight">
        {removed > 0 && (
          <Notice tone="warn">
            {plural(removed, 'network')} will be removed. Tablets lose them {when}.
          </Notice>
        )}
        {changes === 0 && caughtUp > 0 && (
          <Notice tone="info">
            The file now agrees with your edits of {plural(caughtUp, 'network')}. Import it, so that
            the next one is compared with it.
          </Notice>
        )}
        <ErrorNotice error={error} />
        <Button
          look={removed > 0 ? 'danger' : 'primary'}
          disabled={changes + caughtUp === 0 || isBlocked}
          busy={isBusy}
          onClick={confirm}
        >
          {changes > 0 ? `Import ${plural(changes, 'change')}` : 'Import'}
        </Button>
        <small>
          {isBlocked
            ? 'The errors have to be corrected or skipped first.'
            : `Tablets follow ${when}. You can undo it afterwards.`}
        </small>
      </div>
      {asked && (
        <RemovalsDialog
          report={asked}
          onConfirm={() => onConfirm(asked)}
          onClose={() => setAsked(undefined)}
        />
      )}
    </Card>
  );
}
