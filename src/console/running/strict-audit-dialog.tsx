import type { ReactNode } from 'react';
import { plural } from '../lib/format';
import { ActionDialog } from '../ui/action-dialog';
import { startRun } from './run-queries';

export function StrictAuditDialog(props: { devices: string[]; onClose: () => void }): ReactNode {
  const { devices, onClose } = props;
  return (
    <ActionDialog
      title="Strict audit"
      verb={`Audit ${plural(devices.length, 'tablet')}`}
      action={() => startRun({ kind: 'audit', devices, strict: true })}
      onClose={onClose}
    >
      <p>
        A strict audit also counts every network that is not in your list as a difference, such as
        ones that staff added at home. It changes nothing.
      </p>
      <p>To delete those networks, provision with “Remove all other networks”.</p>
    </ActionDialog>
  );
}
