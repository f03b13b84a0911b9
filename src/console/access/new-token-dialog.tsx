import { Check, Copy } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { refresh } from '../api/cache';
import { send } from '../api/client';
import type { NewToken, Role } from '../api/types';
import { useAction } from '../api/use-action';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { SelectField, TextField } from '../ui/fields';
import { Notice } from '../ui/notice';

export const ROLE_WORDS: Record<Role, string> = { viewer: 'Viewer', admin: 'Admin' };
const ROLE_HINTS: Record<Role, string> = {
  viewer: 'Sees tablets, networks and history, but no password. Changes nothing.',
  admin: 'Can do all that you can, such as reading passwords and making tokens.',
};

export function NewTokenDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [name, setName] = useState('');
  const [role, setRole] = useState<Role>('viewer');
  const create = useAction({
    mutationFn: () => send<NewToken>('POST', '/api/tokens', { name: name.trim(), role }),
    onSuccess: () => refresh('tokens'),
    // The secret leaves the page's memory with the dialog.
    gcTime: 0,
  });
  if (create.data) return <ShownOnce made={create.data} onClose={onClose} />;
  const confirm = (
    <Button type="submit" look="primary" busy={create.isPending}>
      Make token
    </Button>
  );
  return (
    <Dialog title="New token" actions={confirm} onSubmit={() => create.mutate()} onClose={onClose}>
      <TextField
        label="Name"
        hint="Who or what it is for. The history shows it beside what they do."
        required
        value={name}
        error={create.error?.message}
        onChange={setName}
      />
      <SelectField
        label="Role"
        hint={ROLE_HINTS[role]}
        value={role}
        options={ROLE_WORDS}
        onChange={setRole}
      />
    </Dialog>
  );
}

function ShownOnce({ made, onClose }: { made: NewToken; onClose: () => void }): ReactNode {
  // A browser offers no clipboard to a page on plain HTTP from another computer.
  const copy = useAction({ mutationFn: () => navigator.clipboard.writeText(made.token) });
  return (
    <Dialog title={`Token for ${made.name}`} onClose={onClose}>
      <Notice tone="warn" title="Copy it now">
        It cannot be shown again. Pass it on as you would a password.
      </Notice>
      <TextField
        label="Token"
        readOnly
        value={made.token}
        error={
          copy.isError ? 'This browser did not copy it. Select it, and press Ctrl+C.' : undefined
        }
        onFocus={({ target }) => target.select()}
        onChange={() => undefined}
      />
      <Button icon={copy.isSuccess ? Check : Copy} onClick={() => copy.mutate()}>
        {copy.isSuccess ? 'Copied' : 'Copy'}
      </Button>
      <HowTheyGetIn address={made.address} />
    </Dialog>
  );
}

function HowTheyGetIn({ address }: Pick<NewToken, 'address'>): ReactNode {
  if (address === null) {
    return (
      <Notice tone="warn" title="Only this computer can reach wifleet">
        Here, the token is pasted into the sign-in page at {location.origin}. For a colleague on
        another computer, first follow “Reach the console from another computer” in the manual.
      </Notice>
    );
  }
  return (
    <>
      <TextField
        label="Address"
        hint="Your colleague opens it in a browser, and pastes the token into the sign-in page."
        readOnly
        value={address}
        onFocus={({ target }) => target.select()}
        onChange={() => undefined}
      />
      {new URL(address).protocol === 'http:' && (
        <Notice tone="warn" title="That address is not encrypted">
          Others on the network could read the token, and the passwords that it shows. The manual
          says how to add a certificate, under “Reach the console from another computer”.
        </Notice>
      )}
    </>
  );
}
