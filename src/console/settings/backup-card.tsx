import { ArchiveRestore } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { cache, refresh } from '../api/cache';
import { send } from '../api/client';
import { useNetworkCount } from '../api/queries';
import type { RestoreReport, ServiceView } from '../api/types';
import { withCure } from '../lib/cures';
import { plural } from '../lib/format';
import { createStore, useStore } from '../lib/store';
import { ActionDialog } from '../ui/action-dialog';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import { DownloadButton } from '../ui/download-button';
import { Field, TextField } from '../ui/fields';
import { Notice } from '../ui/notice';

const MAX_KEY_BYTES = 1024;

/** Kept outside the page, which is taken down if a request meets the moment with no session. */
const lastRestore = createStore<RestoreReport | undefined>(undefined);

export function BackupCard({ service }: { service: ServiceView }): ReactNode {
  const [isRestoring, setRestoring] = useState(false);
  return (
    <Card title="Backups">
      <div className="padded stack">
        <p>
          A backup is one file with your networks, tablets and history. To move to a new computer,
          restore it there with its key.
        </p>
        <DownloadButton path="/api/database/backup" fileName="wifleet-backup.db">
          Download backup
        </DownloadButton>
        {service.isLocal && service.database === 'sqlite' && (
          <Button icon={ArchiveRestore} onClick={() => setRestoring(true)}>
            Restore a backup…
          </Button>
        )}
      </div>
      {isRestoring && <RestoreDialog onClose={() => setRestoring(false)} />}
    </Card>
  );
}

function RestoreDialog({ onClose }: { onClose: () => void }): ReactNode {
  const networks = useNetworkCount() ?? 0;
  const [backup, setBackup] = useState<File>();
  const [keyFile, setKeyFile] = useState<File>();
  const [keyText, setKeyText] = useState('');
  const restore = async (): Promise<void> => {
    if (!backup) throw new Error('Choose the backup file.');
    const form = new FormData();
    const key = keyFile ? await readKey(keyFile) : keyText.trim();
    if (key) form.set('key', key);
    form.set('backup', backup);
    lastRestore.set(await send<RestoreReport>('POST', '/api/database/restore', form));
    await refresh('session');
    await cache.invalidateQueries();
  };
  return (
    <ActionDialog
      title="Restore a backup"
      verb="Restore"
      danger={networks > 0}
      action={restore}
      onClose={onClose}
    >
      {networks > 0 && (
        <Notice tone="warn" title={`This replaces your ${plural(networks, 'network')}`}>
          It replaces your tablets and history too. What is here now is kept as a file in the data
          folder.
        </Notice>
      )}
      <FileField label="Backup file" onChange={setBackup} />
      <FileField
        label="Key file"
        hint="Needed if the backup was made on another computer, or before the key was changed."
        onChange={setKeyFile}
      />
      {!keyFile && (
        <TextField
          label="Or paste the key’s text"
          type="password"
          value={keyText}
          onChange={setKeyText}
        />
      )}
      <p className="muted">
        No tablet is changed. Watch is turned off, and other people are signed out.
      </p>
    </ActionDialog>
  );
}

async function readKey(file: File): Promise<string> {
  if (file.size === 0 || file.size > MAX_KEY_BYTES)
    throw new Error(`${file.name} is not a key. Choose the file wifleet.key.`);
  // A key is ASCII, so this also reads one that Notepad saved as UTF-16.
  return (await file.text()).replace(/[\0\ufffd]/g, '');
}

interface FileProps {
  label: string;
  hint?: string;
  onChange: (file: File | undefined) => void;
}

function FileField({ onChange, ...described }: FileProps): ReactNode {
  return (
    <Field {...described}>
      {(control) => (
        <input {...control} type="file" onChange={({ target }) => onChange(target.files?.[0])} />
      )}
    </Field>
  );
}

export function RestoredNotice(): ReactNode {
  const report = useStore(lastRestore);
  if (!report) return null;
  const { networks, tablets, tokens, warnings, replaced } = report;
  return (
    <Notice
      tone="good"
      title={`Restored ${plural(networks, 'network')} and ${plural(tablets, 'tablet')}`}
      action={<Button onClick={() => lastRestore.set(undefined)}>Dismiss</Button>}
    >
      <p>
        Passwords are as they were at the backup. Correct those that have changed before you
        provision, or turn watch on again.
      </p>
      {tokens.length > 0 && (
        <p>Tokens that were revoked after the backup work again. Look through them under Access.</p>
      )}
      {warnings.map((warning) => (
        <p key={warning.code}>{withCure(warning)}</p>
      ))}
      {replaced && <p>What was here before is kept as {replaced}</p>}
    </Notice>
  );
}
