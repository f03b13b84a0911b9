import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { get } from '../api/client';
import { Dialog } from '../ui/dialog';
import { GroupFilter } from '../ui/groups';
import { Loaded } from '../ui/loaded';

export function PreviewDialog(props: { initialGroup: string; onClose: () => void }): ReactNode {
  const [group, setGroup] = useState(props.initialGroup);
  const query = useQuery({
    queryKey: ['networks', 'preview', group],
    queryFn: () => get<string>('/api/preview', { group, android7: true }),
  });
  return (
    <Dialog wide title="Preview of wpa_supplicant.conf" onClose={props.onClose}>
      <div className="row">
        <p className="grow muted">
          What a tablet up to Android 7.1 gets, with passwords masked. Comments at the top name the
          networks that it cannot hold. Later versions get theirs in another format.
        </p>
        <GroupFilter value={group} onChange={setGroup} />
      </div>
      <Loaded query={query} what="the preview">
        {(text) => (
          <pre
            className="card padded scrolls"
            tabIndex={0}
            role="region"
            aria-label="Rendered networks"
          >
            {text}
          </pre>
        )}
      </Loaded>
    </Dialog>
  );
}
