import { Pencil, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useIsAdmin } from '../api/queries';
import type { TabletDetail } from '../api/types';
import { rootWords, stationName } from '../fleet/device-words';
import { Battery, LastSeen } from '../fleet/inventory';
import { dateTime, dotted, plural } from '../lib/format';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import { GroupTags } from '../ui/groups';
import { TimeAgo } from '../ui/time-ago';
import { EditTabletDialog, ForgetTabletDialog } from './tablet-dialogs';

const UNKNOWN = 'Not known';

export function Facts({ device }: { device: TabletDetail }): ReactNode {
  const isAdmin = useIsAdmin();
  const [dialog, setDialog] = useState<'edit' | 'forget'>();
  const close = (): void => setDialog(undefined);
  const facts: Record<string, ReactNode> = {
    Serial: device.serial ?? UNKNOWN,
    'Wi-Fi MAC address': device.wifiMac ?? UNKNOWN,
    Battery: device.battery === null ? UNKNOWN : <Battery percent={device.battery} />,
    Root: rootWords(device) ?? UNKNOWN,
    Groups:
      device.groups.length > 0 ? (
        <GroupTags groups={device.groups} />
      ) : (
        'None, so it gets every network'
      ),
    'Should hold': plural(device.wantedNetworks, 'network'),
    ...(device.outOfDateSince && { 'Out of date since': dateTime(device.outOfDateSince) }),
    ...(!device.attached && { 'Last seen': <LastSeen device={device} /> }),
    ...(device.station && {
      [device.attached ? 'Plugged into' : 'Last plugged into']: dotted(
        !device.attached && device.host && device.station === 'local'
          ? device.host
          : stationName(device.station),
        device.usbPath && `USB ${device.usbPath}`,
        device.connection === 'recovery' && 'in recovery',
      ),
    }),
    'Last checked': device.checkedAt ? <TimeAgo at={device.checkedAt} /> : 'Never',
    Enrolled: device.enrolledAt ? dateTime(device.enrolledAt) : 'Never',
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
      {isAdmin && device.serial && (
        <div className="card-foot stack tight">
          <Button icon={Pencil} onClick={() => setDialog('edit')}>
            Name and groups…
          </Button>
          <Button look="quiet" icon={Trash2} onClick={() => setDialog('forget')}>
            Forget this tablet…
          </Button>
        </div>
      )}
      {dialog === 'edit' && <EditTabletDialog device={device} onClose={close} />}
      {dialog === 'forget' && <ForgetTabletDialog device={device} onClose={close} />}
    </Card>
  );
}
