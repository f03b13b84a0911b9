import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { refresh } from '../api/cache';
import { get, send } from '../api/client';
import { useIsAdmin } from '../api/queries';
import type { HistoryLimit, Trimmed } from '../api/types';
import { plural } from '../lib/format';
import { ActionDialog } from '../ui/action-dialog';
import { Button } from '../ui/button';
import { TextField } from '../ui/fields';
import { toast } from '../ui/toast';

const PATH = '/api/history-limit';

export function HistoryLimitLine(): ReactNode {
  const isAdmin = useIsAdmin();
  const [isEditing, setEditing] = useState(false);
  const { data: limit } = useQuery({
    queryKey: ['history-limit'],
    queryFn: () => get<HistoryLimit>(PATH),
  });
  if (!limit) return null;
  const span = (days: number | null): string => (days === null ? 'ever' : plural(days, 'day'));
  return (
    <div className="row">
      <p className="muted">
        Runs are kept for {span(limit.days)}, and their steps and findings for{' '}
        {span(limit.detailDays ?? limit.days)}.
      </p>
      {isAdmin && <Button onClick={() => setEditing(true)}>Change…</Button>}
      {isEditing && <LimitDialog limit={limit} onClose={() => setEditing(false)} />}
    </div>
  );
}

function LimitDialog({ limit, onClose }: { limit: HistoryLimit; onClose: () => void }): ReactNode {
  const [days, setDays] = useState(String(limit.days ?? ''));
  const [detailDays, setDetailDays] = useState(String(limit.detailDays ?? ''));
  const save = async (): Promise<void> => {
    const { deleted } = await send<Trimmed>('PUT', PATH, {
      days: days ? Number(days) : null,
      detailDays: detailDays ? Number(detailDays) : null,
    });
    await refresh('history-limit', 'runs');
    toast(deleted > 0 ? `Saved, and deleted ${plural(deleted, 'older run')}.` : 'Saved.');
  };
  const input = { type: 'number', min: 1, max: 9999 };
  return (
    <ActionDialog danger title="How long to keep runs" verb="Save" action={save} onClose={onClose}>
      <p>
        What is older is deleted at once, and for good. So is the record of which networks and
        fields each older change touched. Tablets’ backups stay.
      </p>
      <TextField
        {...input}
        label="Days to keep runs"
        hint="If this is empty, they are kept for ever."
        value={days}
        onChange={setDays}
      />
      <TextField
        {...input}
        label="Days to keep their steps and findings"
        hint="If this is empty, they are kept as long as the run."
        value={detailDays}
        onChange={setDetailDays}
      />
    </ActionDialog>
  );
}
