import { type ReactNode, useState } from 'react';
import { useSession } from '../api/queries';
import type { BackupView, TabletView } from '../api/types';
import { nameOf } from '../fleet/tablet-words';
import { dateTime, plural } from '../lib/format';
import { startRun } from '../running/run-queries';
import { ActionDialog } from '../ui/action-dialog';
import { CheckField } from '../ui/fields';
import { Notice } from '../ui/notice';

interface Props {
  tablet: TabletView;
  backup: BackupView;
  onClose: () => void;
}

export function RollbackDialog({ tablet, backup, onClose }: Props): ReactNode {
  const [reboot, setReboot] = useState(false);
  const watch = useSession().data?.watch;
  return (
    <ActionDialog
      danger
      title={`Roll back ${nameOf(tablet)}?`}
      verb="Roll back"
      action={() => startRun({ kind: 'rollback', devices: [tablet.id], run: backup.runId, reboot })}
      onClose={onClose}
    >
      <p>
        Its saved networks are replaced by the {plural(backup.networkCount, 'network')} that it held
        on {dateTime(backup.takenAt)}. What it holds now is backed up first. Wi-Fi goes off for a
        moment, and from Android 8 open apps close.
      </p>
      {watch?.fix && (
        <Notice tone="warn">
          wifleet is set to repair tablets automatically, so it will put your current networks back
          within seconds. To keep the rollback, first turn watch off on the Settings page.
        </Notice>
      )}
      <CheckField
        label="Reboot the tablet afterwards"
        hint="It takes minutes and closes open apps."
        checked={reboot}
        onChange={setReboot}
      />
    </ActionDialog>
  );
}
