import { memo, type ReactNode } from 'react';
import type { DeviceView, TabletProgress } from '../api/types';
import { plural } from '../lib/format';
import { links } from '../lib/route';
import { isOver } from '../runs/progress';
import { resultLook } from '../runs/run-words';
import { StepProgress } from '../runs/step-progress';
import { Badge } from '../ui/badge';
import { GroupTags } from '../ui/groups';
import { TimeAgo } from '../ui/time-ago';
import { nameOf, stateOf, STATES } from './device-words';

interface Props {
  device: DeviceView;
  activity: TabletProgress | undefined;
  isSelected: boolean;
  /** Absent for a viewer. */
  onSelect?: (ids: string[], isOn: boolean) => void;
}

export const Tile = memo(function Tile({
  device,
  activity,
  isSelected,
  onSelect,
}: Props): ReactNode {
  const name = nameOf(device);
  const state = stateOf(device);
  const isBusy = activity && !isOver(activity);
  const look = activity && (isBusy || !device.needsTap) ? resultLook(activity) : STATES[state];
  return (
    <li className={`tile ${device.attached ? '' : 'unplugged'}`}>
      <div className="row">
        <a className="grow truncate" href={links.tablet(device.id)} title={name}>
          {name}
        </a>
        {onSelect && (
          <input
            type="checkbox"
            aria-label={`Select ${name}`}
            checked={isSelected}
            onChange={(event) => onSelect([device.id], event.target.checked)}
          />
        )}
      </div>
      <small className="tile-hardware">
        <span className="truncate" title={device.model}>
          {device.model || 'Not identified yet'}
        </span>
        {device.release && <span>Android {device.release}</span>}
      </small>
      <div className="row tile-state">
        <Badge {...look} />
        {!activity && state === 'drifted' && (
          <small>{plural(device.driftCount, 'difference')}</small>
        )}
      </div>
      {isBusy ? (
        <StepProgress tablet={activity} />
      ) : (
        <div className="tile-foot">
          {device.error ? (
            <small className="tile-error" title={device.error.message}>
              {tapWords(device) ?? device.error.message}
            </small>
          ) : (
            <>
              <small>
                {device.checkedAt ? (
                  <>
                    Checked <TimeAgo at={device.checkedAt} />
                  </>
                ) : (
                  'Not checked yet'
                )}
              </small>
              <GroupTags groups={device.groups} />
            </>
          )}
        </div>
      )}
    </li>
  );
});

function tapWords({ needsTap, error }: DeviceView): string | undefined {
  if (!needsTap) return undefined;
  return error?.code === 'UNAUTHORIZED'
    ? 'Unlock it and tap Allow on the USB debugging prompt.'
    : 'Unlock it, tap Grant on the root prompt, then audit it.';
}
