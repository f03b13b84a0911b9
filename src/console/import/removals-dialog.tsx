import type { ReactNode } from 'react';
import type { ImportReport } from '../api/types';
import { number, plural } from '../lib/format';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { NameList } from '../ui/name-list';

/** More than a tenth is seldom meant: a sheet that was cut off looks just like that. */
export function removesMany({ replacing }: ImportReport): boolean {
  return replacing !== undefined && replacing.lost * 10 > replacing.networks;
}

interface Props {
  report: ImportReport;
  onConfirm: () => void;
  onClose: () => void;
}

export function RemovalsDialog({ report, onConfirm, onClose }: Props): ReactNode {
  const { lost = 0, networks = 0 } = report.replacing ?? {};
  const names = report.changes.filter(({ kind }) => kind === 'removed').map(({ ssid }) => ssid);
  const confirm = (
    <Button type="submit" look="danger">
      Remove {number(lost)} and import
    </Button>
  );
  return (
    <Dialog
      title={`Remove ${number(lost)} of ${plural(networks, 'network')}?`}
      actions={confirm}
      onSubmit={() => {
        onClose();
        onConfirm();
      }}
      onClose={onClose}
    >
      <p>
        That is more than a tenth of them. If the file was cut off, or is another building’s, cancel
        and ask for it again.
      </p>
      {names.length > 0 && <NameList label="Networks to remove" names={names} />}
      {lost > names.length && (
        <p>
          {plural(lost - names.length, 'network')} would leave this group only, and stay in others.
        </p>
      )}
    </Dialog>
  );
}
