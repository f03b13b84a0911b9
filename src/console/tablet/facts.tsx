import { Pencil, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useIsAdmin } from '../api/queries';
import type { TabletDetail } from '../api/types';
import { Battery, LastSeen } from '../fleet/inventory';
import { rootWords, stationName } from '../fleet/tablet-words';
import { dateTime, dotted, plural } from '../lib/format';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import { GroupTags } from '../ui/groups';
import { TimeAgo } from '../ui/time-ago';
import { capWords } from './cap-notice';
import { LifecycleButtons } from './lifecycle-buttons';
import { EditTabletDialog, ForgetTabletDialog } from './tablet-dialogs';

const UNKNOWN = 'Not known';

export function Facts({ tablet }: { tablet: TabletDetail }): ReactNode {
  const isAdmin = useIsAdmin();
  const [dialog, setDialog] = useState<'edit' | 'forget'>();
  const close = (): void => setDialog(undefined);
  const facts: Record<string, ReactNode> = {
    Serial: tablet.serial ?? UNKNOWN,
    'Wi-Fi MAC address': tablet.wifiMac ?? UNKNOWN,
    Battery: tablet.battery === null ? UNKNOWN : <Battery percent={tablet.battery} />,
    Root: rootWords(tablet) ?? UNKNOWN,
    Groups:
      tablet.groups.length > 0 ? (
        <GroupTags groups={tablet.groups} />
      ) : (
        `None${tablet.lifecycle === 'active' ? ', so it gets every network' : ''}`
      ),
    ...(tablet.note && { Note: <span className="tablet-note">{tablet.note}</span> }),
    ...(tablet.lifecycle === 'active' && {
      'Should hold': plural(tablet.wantedNetworks, 'network'),
    }),
    ...(tablet.cap && { 'Keeps at most': capWords(tablet.cap) }),
    ...(tablet.outOfDateSince && { 'Out of date since': dateTime(tablet.outOfDateSince) }),
    ...(!tablet.attached && { 'Last seen': <LastSeen tablet={tablet} /> }),
    ...(tablet.station && {
      [tablet.attached ? 'Plugged into' : 'Last plugged into']: dotted(
        !tablet.attached && tablet.host && tablet.station === 'local'
          ? tablet.host
          : stationName(tablet.station),
        tablet.usbPath && `USB ${tablet.usbPath}`,
        tablet.connection === 'recovery' && 'in recovery',
      ),
    }),
    'Last checked': tablet.checkedAt ? <TimeAgo at={tablet.checkedAt} /> : 'Never',
    ...(tablet.enrolledAt && { Enrolled: dateTime(tablet.enrolledAt) }),
  };
  return (
    <Card title="About this tablet">
      <dl className="facts">
        {Object.entries(facts).map(([term, value]) => (
          <div key={term}>
            <dt>{term}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      {isAdmin && tablet.serial && (
        <div className="card-foot stack tight">
          <Button icon={Pencil} onClick={() => setDialog('edit')}>
            Name and groups…
          </Button>
          <LifecycleButtons tablet={tablet} />
          <Button look="quiet" icon={Trash2} onClick={() => setDialog('forget')}>
            Forget this tablet…
          </Button>
        </div>
      )}
      {dialog === 'edit' && <EditTabletDialog tablet={tablet} onClose={close} />}
      {dialog === 'forget' && <ForgetTabletDialog tablet={tablet} onClose={close} />}
    </Card>
  );
}
