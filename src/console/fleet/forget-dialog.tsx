import { type ReactNode, useState } from 'react';
import { refresh } from '../api/cache';
import { send } from '../api/client';
import type { TabletView } from '../api/types';
import { plural, someOf } from '../lib/format';
import { ActionDialog } from '../ui/action-dialog';
import { NameList } from '../ui/name-list';
import { Notice } from '../ui/notice';
import { toast } from '../ui/toast';
import { nameOf } from './tablet-words';

interface Props {
  tablets: TabletView[];
  onDone: () => void;
  onClose: () => void;
}

export function ForgetDialog({ tablets: given, onDone, onClose }: Props): ReactNode {
  const [tablets] = useState(given);
  const forget = async (): Promise<void> => {
    const body = { devices: tablets.map(({ id }) => id) };
    const { forgotten } = await send<{ forgotten: string[] }>('POST', '/api/devices/forget', body);
    await refresh('devices');
    toast(`Forgot ${plural(forgotten.length, 'tablet')}.`);
    onDone();
  };
  return (
    <ActionDialog
      danger
      title={`Forget ${plural(tablets.length, 'tablet')}?`}
      verb="Forget"
      action={forget}
      onClose={onClose}
    >
      <NameList label="Tablets to forget" names={tablets.map(nameOf)} />
      <ForgetWarnings tablets={tablets} />
      <p>
        Each one’s name, groups and <strong>all its backups</strong> are deleted for good. The
        tablet itself keeps its networks, and shows up as new whenever it is plugged in.
      </p>
    </ActionDialog>
  );
}

export function ForgetWarnings({ tablets }: { tablets: TabletView[] }): ReactNode {
  const warnings = [...new Set(tablets.flatMap(({ forgetWarning }) => forgetWarning ?? []))];
  return warnings.map((warning) => (
    <Notice
      key={warning}
      tone="warn"
      title={someOf(tablets.filter((one) => one.forgetWarning === warning).map(nameOf))}
    >
      {warning}
    </Notice>
  ));
}
