import { EyeOff, History, Pencil, Trash2, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { useIsAdmin } from '../api/queries';
import type { ListedNetwork, OptionDescription } from '../api/types';
import { Badge } from '../ui/badge';
import { Button } from '../ui/button';
import { ExactName } from '../ui/exact-name';
import { GroupTags } from '../ui/groups';
import { RowSelectBox } from '../ui/select-box';
import { HealthCell } from './health-cell';
import { hasPassword, SECURITY_LABELS } from './network-words';
import { Password } from './password';
import { useOptions } from './use-options';

export type RowAction = 'edit' | 'health' | 'history' | 'remove';

const VIEWER_ACTIONS = [{ action: 'history', icon: History, title: 'History' }] as const;
const ADMIN_ACTIONS = [
  ...VIEWER_ACTIONS,
  { action: 'edit', icon: Pencil, title: 'Edit' },
  { action: 'remove', icon: Trash2, title: 'Remove' },
] as const;

interface Props {
  network: ListedNetwork;
  isSelected: boolean;
  /** While a password may be about to change, a revealed one is hidden again. */
  isEditing: boolean;
  onSelect: (ssidHexes: string[], isOn: boolean) => void;
  onAction: (action: RowAction) => void;
}

export function NetworkRow(props: Props): ReactNode {
  const { network, isSelected, isEditing, onSelect, onAction } = props;
  const isAdmin = useIsAdmin();
  const options = useOptions().filter(({ name }) => network[name] !== undefined);
  const optionWords = options.map((option) => mention(option, network[option.name]));
  return (
    <tr>
      {isAdmin && (
        <td>
          <RowSelectBox
            id={network.ssidHex}
            label={`Select ${network.ssid}`}
            checked={isSelected}
            onSelect={onSelect}
          />
        </td>
      )}
      <th scope="row">
        <ExactName name={network.ssid} />{' '}
        {network.hidden && <Badge label="Hidden" icon={EyeOff} tone="plain" />}
        {network.ca?.warning && <Badge label="Needs a new CA" icon={TriangleAlert} tone="warn" />}
        {options.length > 0 && <small>{optionWords.join(' · ')}</small>}
      </th>
      <td>
        <HealthCell network={network} onOpen={() => onAction('health')} />
      </td>
      <td>{SECURITY_LABELS[network.security]}</td>
      <td>{network.priority || ''}</td>
      <td>
        <GroupTags groups={network.groups} />
      </td>
      <td className="muted truncate" title={network.note}>
        {network.note}
      </td>
      {isAdmin && (
        <td>{hasPassword(network.security) && !isEditing && <Password network={network} />}</td>
      )}
      <td className="actions">
        {(isAdmin ? ADMIN_ACTIONS : VIEWER_ACTIONS).map(({ action, icon, title }) => (
          <Button
            key={action}
            look="quiet"
            icon={icon}
            title={title}
            aria-label={`${title}${action === 'history' ? ' of' : ''} ${network.ssid}`}
            onClick={() => onAction(action)}
          />
        ))}
      </td>
    </tr>
  );
}

/** The label alone would say the opposite of a "no" or a "none". */
function mention({ label, kind }: OptionDescription, value: string | boolean | undefined): string {
  if (value === false) return `${label}:\u00a0no`;
  return kind === 'choice' || value === 'none' ? `${label}:\u00a0${String(value)}` : label;
}
