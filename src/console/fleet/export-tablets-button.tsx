import { Download } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { TabletView } from '../api/types';
import { plural } from '../lib/format';
import { Dialog } from '../ui/dialog';
import { Notice } from '../ui/notice';
import { nameOf } from './tablet-words';

const NAMED = 20;

/** Downloads the inventory, and then says what an allow-list made from it would lack. */
export function ExportTabletsButton({ tablets }: { tablets: TabletView[] }): ReactNode {
  const [exported, setExported] = useState<TabletView[]>([]);
  const leftOut = exported.filter(({ id, serial }) => id !== serial);
  const withoutMac = exported.filter(({ id, serial, wifiMac }) => id === serial && !wifiMac);
  return (
    <>
      <a
        className="button quiet"
        href="/api/devices.csv"
        download
        onClick={() => setExported(tablets)}
      >
        <Download />
        Export tablets
      </a>
      {leftOut.length + withoutMac.length > 0 && (
        <Dialog title="What the export lacks" onClose={() => setExported([])}>
          <Gap tablets={leftOut} title={`${plural(leftOut.length, 'tablet')} left out`}>
            A tablet has no row until it has been read. If it is marked “Needs a tap”, tap Allow on
            it. Then audit it, and export again.
          </Gap>
          <Gap
            tablets={withoutMac}
            title={`${plural(withoutMac.length, 'tablet')} with no Wi-Fi MAC`}
          >
            Plug them in, audit them with Wi-Fi on, and export again.
          </Gap>
        </Dialog>
      )}
    </>
  );
}

function Gap(props: { tablets: TabletView[]; title: string; children: ReactNode }): ReactNode {
  const { tablets, title, children } = props;
  if (tablets.length === 0) return null;
  const more = tablets.length > NAMED ? ` and ${tablets.length - NAMED} more` : '';
  return (
    <Notice tone="warn" title={title}>
      <p>
        {tablets.slice(0, NAMED).map(nameOf).join(', ')}
        {more}.
      </p>
      <p>{children}</p>
    </Notice>
  );
}
