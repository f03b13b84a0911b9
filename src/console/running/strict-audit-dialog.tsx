import type { ReactNode } from 'react';
import { plural } from '../lib/format';
import { ActionDialog } from '../ui/action-dialog';
import { startRun } from './run-queries';

export function StrictAuditDialog(props: { tablets: string[]; onClose: () => void }): ReactNode {
  const { tablets, onClose } = props;
  return (
    <ActionDialog
      title="Strict audit"
      verb={`Audit ${plural(tablets.length, 'tablet')}`}
      action={() => startRun({ kind: 'audit', devices: tablets, strict: true })}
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
