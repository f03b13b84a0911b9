import type { ReactNode } from 'react';
import { useWhenTabletsFollow } from '../api/queries';
import { links } from '../lib/route';
import { Notice } from '../ui/notice';

export function CorrectedNotice({ ssid }: { ssid: string }): ReactNode {
  const when = useWhenTabletsFollow();
  const action = (
    <a className="button" href={links.outOfDate}>
      Show the tablets that need the change
    </a>
  );
  return (
    <Notice tone="good" title={`Saved the new password of “${ssid}”`} action={action}>
      Tablets get it {when}. The network is untried until one of them has been there.
    </Notice>
  );
}
