import { memo, type ReactNode } from 'react';
import { withCure } from '../../lib/cures';
import { date, dateTime, dotted, number } from '../../lib/format';
import { links } from '../../lib/route';
import { Badge } from '../../ui/badge';
import { GroupTags } from '../../ui/groups';
import { RowSelectBox } from '../../ui/select-box';
import { IdentifyButton } from '../identify-button';
import { Battery, LastSeen } from '../inventory';
import { COUNTS, lookOf, nameOf, remarksOn, rootWords } from '../tablet-words';
import type { TabletProps } from '../tile';

export const FleetRow = memo(function FleetRow(props: TabletProps): ReactNode {
  const { tablet, activity, isSelected, onSelect } = props;
  const { outOfDateSince: since, battery } = tablet;
  const name = nameOf(tablet);
  return (
    <tr>
      <th scope="row">
        <div className="row">
          {onSelect && (
            <RowSelectBox
              id={tablet.id}
              label={`Select ${name}`}
              checked={isSelected}
              onSelect={onSelect}
            />
          )}
          <a href={links.tablet(tablet.id)}>{name}</a>
        </div>
      </th>
      <td title={tablet.error ? withCure(tablet.error) : undefined}>
        <Badge {...lookOf(tablet, activity)} /> <small>{dotted(...remarksOn(tablet))}</small>
      </td>
      <td className="nowrap" title={since ? dateTime(since) : undefined}>
        {since ? date(since) : tablet.outOfDate && 'not known'}
      </td>
      <td className="nowrap">
        {tablet.lacksKnown ? tablet.lacksCount > 0 && number(tablet.lacksCount) : 'not known'}
      </td>
      <td className="nowrap">
        <LastSeen tablet={tablet} />{' '}
        {tablet.bringIn && !activity && <Badge {...COUNTS['bring-in']} label="Bring in" />}
      </td>
      <td>
        {tablet.model}{' '}
        {tablet.release && <small className="nowrap">Android {tablet.release}</small>}
      </td>
      <td>
        <GroupTags groups={tablet.groups} />
      </td>
      <td className="mac">{tablet.wifiMac}</td>
      <td>{battery !== null && <Battery percent={battery} />}</td>
      <td>{rootWords(tablet)}</td>
      <td>{tablet.note}</td>
      {onSelect && (
        <td>
          <IdentifyButton tablet={tablet} compact />
        </td>
      )}
    </tr>
  );
});
