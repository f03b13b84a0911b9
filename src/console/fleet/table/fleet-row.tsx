import { memo, type ReactNode } from 'react';
import { withCure } from '../../lib/cures';
import { date, dateTime } from '../../lib/format';
import { links } from '../../lib/route';
import { Badge } from '../../ui/badge';
import { GroupTags } from '../../ui/groups';
import { RowSelectBox } from '../../ui/select-box';
import { COUNTS, lookOf, nameOf, rootWords } from '../device-words';
import { IdentifyButton } from '../identify-button';
import { Battery, LastSeen } from '../inventory';
import type { TabletProps } from '../tile';

export const FleetRow = memo(function FleetRow(props: TabletProps): ReactNode {
  const { device, activity, isSelected, onSelect } = props;
  const { outOfDateSince: since, battery } = device;
  const name = nameOf(device);
  return (
    <tr>
      <th scope="row">
        <div className="row">
          {onSelect && (
            <RowSelectBox
              id={device.id}
              label={`Select ${name}`}
              checked={isSelected}
              onSelect={onSelect}
            />
          )}
          <a href={links.tablet(device.id)}>{name}</a>
        </div>
      </th>
      <td title={device.error ? withCure(device.error) : undefined}>
        <Badge {...lookOf(device, activity)} />
      </td>
      <td className="nowrap" title={since ? dateTime(since) : undefined}>
        {since ? date(since) : device.outOfDate && 'not known'}
      </td>
      <td className="nowrap">
        <LastSeen device={device} />{' '}
        {device.bringIn && !activity && <Badge {...COUNTS['bring-in']} label="Bring in" />}
      </td>
      <td>
        {device.model}{' '}
        {device.release && <small className="nowrap">Android {device.release}</small>}
      </td>
      <td>
        <GroupTags groups={device.groups} />
      </td>
      <td className="mac">{device.wifiMac}</td>
      <td>{battery !== null && <Battery percent={battery} />}</td>
      <td>{rootWords(device)}</td>
      {onSelect && (
        <td>
          <IdentifyButton device={device} compact />
        </td>
      )}
    </tr>
  );
});
