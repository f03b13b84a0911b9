import { memo, type ReactNode } from 'react';
import type { TabletView, TabletProgress } from '../api/types';
import { withCure } from '../lib/cures';
import { plural } from '../lib/format';
import { links } from '../lib/route';
import { isOver } from '../running/progress';
import { StepProgress } from '../running/step-progress';
import { Badge } from '../ui/badge';
import { GroupTags } from '../ui/groups';
import { RowSelectBox } from '../ui/select-box';
import { TimeAgo } from '../ui/time-ago';
import { CureButton } from './cure-button';
import { isWithoutRoot, lookOf, nameOf, stateOf } from './device-words';
import { IdentifyButton } from './identify-button';
import { Battery } from './inventory';

export interface TabletProps {
  device: TabletView;
  activity: TabletProgress | undefined;
  isSelected: boolean;
  /** Absent for a viewer. */
  onSelect?: (ids: string[], isOn: boolean) => void;
}

export const Tile = memo(function Tile(props: TabletProps): ReactNode {
  const { device, activity, isSelected, onSelect } = props;
  const name = nameOf(device);
  return (
    <li className={`tile ${device.attached ? '' : 'unplugged'}`}>
      <div className="row tile-head">
        <a className="grow truncate" href={links.tablet(device.id)} title={name}>
          {name}
        </a>
        {onSelect && (
          <>
            <IdentifyButton device={device} compact />
            <RowSelectBox
              id={device.id}
              label={`Select ${name}`}
              checked={isSelected}
              onSelect={onSelect}
            />
          </>
        )}
      </div>
      <small className="tile-hardware">
        <span>{device.model || 'Model not known yet'}</span>
        {device.release && <span>Android {device.release}</span>}
      </small>
      <div className="row tile-state">
        <Badge {...lookOf(device, activity)} />
        {!activity && stateOf(device) === 'drifted' && (
          <small>{plural(device.driftCount, 'difference')}</small>
        )}
        {isWithoutRoot(device) && <span className="tag">No root</span>}
        {device.battery !== null && <Battery percent={device.battery} />}
      </div>
      {activity && !isOver(activity) ? (
        <StepProgress tablet={activity} />
      ) : (
        <>
          <Foot device={device} />
          <CureButton tablet={device} />
        </>
      )}
    </li>
  );
});

function Foot({ device }: { device: TabletView }): ReactNode {
  const { error, attached, checkedAt, seenAt } = device;
  const [verb, at, never] = attached
    ? ['Checked', checkedAt, 'Not checked yet']
    : ['Last seen', seenAt, 'Never plugged in'];
  return (
    <div className="tile-foot">
      {error ? (
        <small className="tile-error" title={withCure(error)}>
          {shortWords(device) ?? withCure(error)}
        </small>
      ) : (
        <>
          <small>
            {at ? (
              <>
                {verb} <TimeAgo at={at} />
              </>
            ) : (
              never
            )}
          </small>
          <GroupTags groups={device.groups} />
        </>
      )}
    </div>
  );
}

/** A tile has room for four lines, and would cut these errors off before their cure. */
function shortWords({ needsTap, error }: TabletView): string | undefined {
  if (error?.cure?.code === 'without-root')
    return 'It has no root, but can be provisioned without.';
  if (!needsTap) return undefined;
  return error?.code === 'UNAUTHORIZED'
    ? 'Unlock it and tap Allow on the USB debugging prompt.'
    : 'Unlock it, tap Grant on the root prompt, then audit it.';
}
