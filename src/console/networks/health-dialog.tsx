import { type ReactNode, useState } from 'react';
import { get, problemOf, send } from '../api/client';
import { useIsAdmin } from '../api/queries';
import type { ListedNetwork, NetworkHealth, Page } from '../api/types';
import { useAction } from '../api/use-action';
import { dateTime } from '../lib/format';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { CheckField, TextField } from '../ui/fields';
import { Notice } from '../ui/notice';
import { Table } from '../ui/table';
import { needsCorrection } from './health-words';
import { errorOfField } from './network-form';
import { isEnterprise } from './network-words';
import { refreshNetworks } from './refresh-networks';

const VERDICTS: Record<NetworkHealth['tablets'][number]['verdict'], string> = {
  joined: 'Joined',
  refused: 'Was refused',
  'dhcp-failed': 'Got no IP address',
  'no-internet': 'Found no internet',
};

interface Props {
  network: ListedNetwork;
  onCorrected: () => void;
  onClose: () => void;
}

/** What the tablets say of a network and, if it refused them, a place for the right password. */
export function HealthDialog({ network, onCorrected, onClose }: Props): ReactNode {
  const corrects = useIsAdmin() && needsCorrection(network);
  const [password, setPassword] = useState('');
  const [isShown, setShown] = useState(false);
  const save = useAction({
    mutationFn: () => correct(network, password),
    onSuccess: () => {
      onCorrected();
      onClose();
    },
    gcTime: 0,
  });
  const confirm = corrects && (
    <Button type="submit" look="primary" busy={save.isPending}>
      Save
    </Button>
  );
  return (
    <Dialog
      title={corrects ? `Correct ${network.ssid}` : `What tablets say of ${network.ssid}`}
      actions={confirm}
      onSubmit={() => save.mutate()}
      onClose={onClose}
    >
      {network.health && <Evidence health={network.health} />}
      {corrects && (
        <div className="stack tight">
          <TextField
            label="New password"
            type={isShown ? 'text' : 'password'}
            autoComplete="new-password"
            required
            value={password}
            onChange={setPassword}
            hint={
              isEnterprise(network.security)
                ? 'The identity, the server domain or the CA may be wrong instead. Edit the network for those.'
                : undefined
            }
            error={
              errorOfField(problemOf(save.error)?.errors ?? [], 'password') ?? save.error?.message
            }
          />
          <CheckField label="Show what I type" checked={isShown} onChange={setShown} />
        </div>
      )}
    </Dialog>
  );
}

async function correct({ ssid, ssidHex }: ListedNetwork, password: string): Promise<void> {
  await send('PATCH', `/api/networks/${ssidHex}`, { password });
  // Any change starts the network's health afresh, so a refusal that stands means there was none.
  const query = { health: 'refused', search: ssid, limit: 5000 };
  const { items } = await get<Page<ListedNetwork>>('/api/networks', query);
  await refreshNetworks();
  if (items.some((other) => other.ssidHex === ssidHex)) {
    throw new Error('That is the password that was refused. Check it at the network itself.');
  }
}

function Evidence({ health }: { health: NetworkHealth }): ReactNode {
  return (
    <>
      {health.reason && <Notice tone="warn">On a tablet, {health.reason}.</Notice>}
      {health.problem && <Notice tone="info">On a tablet, {health.problem}.</Notice>}
      <div className="card scrolls" tabIndex={0} role="group" aria-label="What the tablets say">
        <Table label="Tablets" headings={['Tablet', 'What happened', 'First seen']}>
          {health.tablets.map(({ serial, name, verdict, reason, firstSeenAt }) => (
            <tr key={serial}>
              <th scope="row">{name ?? serial}</th>
              <td title={reason ?? undefined}>{VERDICTS[verdict]}</td>
              <td className="muted">{dateTime(firstSeenAt)}</td>
            </tr>
          ))}
        </Table>
      </div>
    </>
  );
}
