import type { ReactNode } from 'react';
import type { NetworkCap, TabletDetail } from '../api/types';
import { withCure } from '../lib/cures';
import { number, plural } from '../lib/format';
import { Notice } from '../ui/notice';

const SOURCES: Record<NetworkCap['source'], string> = {
  'android-13': 'a limit of Android 13',
  maker: 'its maker’s limit',
  seen: 'it was seen to delete more',
};

export function capWords({ limit, source }: NetworkCap): string {
  return `${plural(limit, 'network')} (${SOURCES[source]})`;
}

export function CapNotice({ tablet }: { tablet: TabletDetail }): ReactNode {
  const { cap, wantedNetworks, unsupportedCount } = tablet;
  const given = wantedNetworks - unsupportedCount;
  if (!cap || given <= cap.limit) return null;
  const message = `It should hold ${number(given)}. Whenever a network is saved on it, Android deletes the least used ones above the limit.`;
  return (
    <Notice tone="warn" title={`This tablet keeps only ${plural(cap.limit, 'network')}`}>
      {withCure({ message, cure: { code: 'use-groups' } })}
    </Notice>
  );
}
