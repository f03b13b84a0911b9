import { useQuery } from '@tanstack/react-query';
import { KeyRound, LogOut, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { forgetSession, refresh } from '../api/cache';
import { send } from '../api/client';
import { getAll } from '../api/queries';
import type { TokenView } from '../api/types';
import { dateTime } from '../lib/format';
import { ActionDialog } from '../ui/action-dialog';
import { Button } from '../ui/button';
import { Card } from '../ui/card';
import { Empty } from '../ui/empty';
import { Loaded } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { Table } from '../ui/table';
import { TimeAgo } from '../ui/time-ago';
import { toast } from '../ui/toast';
import { NewTokenDialog, ROLE_WORDS } from './new-token-dialog';

export function AccessPage(): ReactNode {
  const query = useQuery({ queryKey: ['tokens'], queryFn: () => getAll<TokenView>('/api/tokens') });
  const [dialog, setDialog] = useState<'new' | 'sign-out' | TokenView>();
  const close = (): void => setDialog(undefined);
  return (
    <>
      <PageHeader title="Access" note="Who else may use this console, or its API.">
        <Button icon={LogOut} onClick={() => setDialog('sign-out')}>
          Sign everybody out…
        </Button>
        <Button look="primary" icon={Plus} onClick={() => setDialog('new')}>
          New token…
        </Button>
      </PageHeader>
      <Card title="Tokens">
        <Loaded query={query} what="the tokens">
          {(tokens) =>
            tokens.length === 0 ? (
              <Empty icon={KeyRound} title="No tokens yet">
                A token lets a colleague sign in, or a script call the API. Make one for each.
              </Empty>
            ) : (
              <Table label="Tokens" headings={['Name', 'Role', 'Made', 'Last used', 'Revoke']}>
                {tokens.map((token) => (
                  <tr key={token.name}>
                    <th scope="row">{token.name}</th>
                    <td>{ROLE_WORDS[token.role]}</td>
                    <td>{dateTime(token.createdAt)}</td>
                    <td>{token.lastUsedAt ? <TimeAgo at={token.lastUsedAt} /> : 'Never'}</td>
                    <td className="actions">
                      <Button onClick={() => setDialog(token)}>Revoke…</Button>
                    </td>
                  </tr>
                ))}
              </Table>
            )
          }
        </Loaded>
      </Card>
      {dialog === 'new' && <NewTokenDialog onClose={close} />}
      {dialog === 'sign-out' && <SignOutDialog onClose={close} />}
      {typeof dialog === 'object' && <RevokeDialog name={dialog.name} onClose={close} />}
    </>
  );
}

function RevokeDialog({ name, onClose }: { name: string; onClose: () => void }): ReactNode {
  const revoke = async (): Promise<void> => {
    await send('DELETE', `/api/tokens/${encodeURIComponent(name)}`);
    await refresh('tokens');
    toast(`Revoked “${name}”.`);
  };
  return (
    <ActionDialog
      danger
      title={`Revoke “${name}”?`}
      verb="Revoke"
      action={revoke}
      onClose={onClose}
    >
      <p>It stops working at once, and whoever signed in with it is signed out, even you.</p>
    </ActionDialog>
  );
}

function SignOutDialog({ onClose }: { onClose: () => void }): ReactNode {
  return (
    <ActionDialog
      danger
      title="Sign everybody out?"
      verb="Sign everybody out"
      action={() => send('DELETE', '/api/sessions').then(forgetSession)}
      onClose={onClose}
    >
      <p>
        That includes you. To get back in, use a token, or open wifleet again on its own computer.
        Tokens keep working.
      </p>
    </ActionDialog>
  );
}
