import type { ReactNode } from 'react';
import { useGroups, useWhenTabletsFollow } from '../api/queries';
import { splitGroups } from '../lib/format';
import { GroupsField } from '../ui/groups';
import { Notice } from '../ui/notice';

const HINT =
  'A tablet in no group gets every network. One in groups gets their networks, plus those in no group.';

/** A mistyped group would take a tablet's networks away, so one that has none is pointed out. */
export function TabletGroupsField({
  isLeaving,
  ...props
}: {
  value: string;
  /** The tablets are to be taken out of these groups. */
  isLeaving?: boolean;
  onChange: (value: string) => void;
}): ReactNode {
  const stocked = useGroups()
    .filter(({ networks }) => networks > 0)
    .map(({ name }) => name);
  const empty = splitGroups(props.value.toLowerCase()).filter((name) => !stocked.includes(name));
  const when = useWhenTabletsFollow();
  return (
    <>
      <GroupsField {...props} hint={HINT} />
      {empty.length > 0 && !isLeaving && (
        <Notice tone="warn" title={`No network is in “${empty.join('”, “')}”`}>
          Check the spelling. A tablet loses the networks of groups that it is not in, {when}.
        </Notice>
      )}
    </>
  );
}
