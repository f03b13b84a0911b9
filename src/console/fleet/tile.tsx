import { memo, type ReactNode } from 'react';
import type { TabletView, TabletProgress } from '../api/types';
import { withCure } from '../lib/cures';
import { links } from '../lib/route';
import { isOver } from '../running/progress';
import { StepProgress } from '../running/step-progress';
import { Badge } from '../ui/badge';
import { GroupTags } from '../ui/groups';
import { RowSelectBox } from '../ui/select-box';
import { TimeAgo } from '../ui/time-ago';
import { CureButton } from './cure-button';
import { IdentifyButton } from './identify-button';
import { Battery } from './inventory';
import { isWithoutRoot, lookOf, nameOf, remarksOn } from './tablet-words';

export interface TabletProps {
  tablet: TabletView;
  activity: TabletProgress | undefined;
  isSelected: boolean;
  /** Absent for a viewer. */
  onSelect?: (ids: string[], isOn: boolean) => void;
}

export const Tile = memo(function Tile(props: TabletProps): ReactNode {
  const { tablet, activity, isSelected, onSelect } = props;
  const name = nameOf(tablet);
  return (
    <li className={`tile ${tablet.attached ? '' : 'unplugged'}`}>
      <div className="row tile-head">
        <a className="grow truncate" href={links.tablet(tablet.id)} title={name}>
          {name}
        </a>
        {onSelect && (
          <>
            <IdentifyButton tablet={tablet} compact />
            <RowSelectBox
              id={tablet.id}
              label={`Select ${name}`}
              checked={isSelected}
              onSelect={onSelect}
            />
          </>
        )}
      </div>
      <small className="tile-hardware">
        <span>{tablet.model || 'Model not known yet'}</span>
        {tablet.release && <span>Android {tablet.release}</span>}
      </small>
      <div className="row tile-state">
        <Badge {...lookOf(tablet, activity)} />
        {isWithoutRoot(tablet) && <span className="tag">No root</span>}
        {tablet.battery !== null && <Battery percent={tablet.battery} />}
      </div>
      {activity && !isOver(activity) ? (
        <StepProgress tablet={activity} />
      ) : (
        <>
          {remarksOn(tablet).map((remark) => (
            <p key={remark} className="tile-remark">
              {remark}
            </p>
          ))}
          {tablet.note && (
            <p className="tile-remark truncate" title={tablet.note}>
              {tablet.note}
            </p>
          )}
          <Foot tablet={tablet} />
          <CureButton tablet={tablet} />
        </>
      )}
    </li>
  );
});

function Foot({ tablet }: { tablet: TabletView }): ReactNode {
  const { error, attached, checkedAt, seenAt } = tablet;
  const [verb, at, never] = attached
    ? ['Checked', checkedAt, 'Not checked yet']
    : ['Last seen', seenAt, 'Never plugged in'];
  return (
    <div className="tile-foot">
      {error ? (
        <small className="tile-error" title={withCure(error)}>
          {shortWords(tablet) ?? withCure(error)}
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
          <GroupTags groups={tablet.groups} />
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
