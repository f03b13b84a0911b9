import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { refresh } from '../api/cache';
import { send } from '../api/client';
import { useRoute } from '../lib/route';
import { Button } from '../ui/button';
import { TextField } from '../ui/fields';
import { Notice } from '../ui/notice';

export function SignIn(): ReactNode {
  const [token, setToken] = useState('');
  const isLinkSpent = useRoute().query.get('link') === 'spent';
  const signIn = useMutation({
    mutationFn: () => send('POST', '/sign-in', { token }),
    onSuccess: () => refresh('session'),
  });
  return (
    <form
      className="card padded stack"
      onSubmit={(event) => {
        event.preventDefault();
        signIn.mutate();
      }}
    >
      <h2>Sign in</h2>
      {isLinkSpent && (
        <Notice tone="warn" title="That link no longer works">
          A sign-in link works once, and only for a short time.
        </Notice>
      )}
      <p>
        Open the link that wifleet printed when it started. For a new one, stop wifleet and start it
        again, or run <code>wifleet token link</code> on the same computer.
      </p>
      <TextField
        label="Or paste an access token"
        type="password"
        required
        value={token}
        error={signIn.error?.message}
        onChange={setToken}
      />
      <Button type="submit" look="primary" busy={signIn.isPending}>
        Sign in
      </Button>
    </form>
  );
}
