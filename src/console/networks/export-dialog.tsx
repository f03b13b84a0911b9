import { type ReactNode, useState } from 'react';
import { url } from '../api/client';
import { Dialog } from '../ui/dialog';
import { GroupFilter } from '../ui/groups';
import { Notice } from '../ui/notice';

export function ExportDialog(props: { initialGroup: string; onClose: () => void }): ReactNode {
  const [group, setGroup] = useState(props.initialGroup);
  const download = (
    <a
      className="button primary"
      href={url('/api/export', { group })}
      download
      onClick={props.onClose}
    >
      Download CSV
    </a>
  );
  return (
    <Dialog title="Export networks" actions={download} onClose={props.onClose}>
      <p>
        The file opens in a spreadsheet, and imports back exactly. One import takes up to 20 MB and
        50,000 networks, so export a larger list one group at a time.
      </p>
      <GroupFilter value={group} onChange={setGroup} />
      <Notice tone="warn" title="The passwords in it are readable">
        Keep the file somewhere safe. The export is noted in the history.
      </Notice>
    </Dialog>
  );
}
