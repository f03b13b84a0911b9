import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { refresh } from '../api/cache';
import { get, problemOf, send } from '../api/client';
import type { SignOutReason } from '../api/types';
import { useAction } from '../api/use-action';
import { useRoute } from '../lib/route';
import { Button } from '../ui/button';
import { TextField } from '../ui/fields';
import { Form } from '../ui/form';
import { Notice } from '../ui/notice';

type Explanation = [title: string, text: string];

/** By the `link` parameter with which the service sends a browser here. */
const LINK_ERRORS = new Map<string | null, Explanation>([
  ['spent', ['That link no longer works', 'A sign-in link works once, for 15 minutes.']],
  ['incomplete', ['That link is cut short or was changed', 'Copy all of it, and paste it below.']],
  [
    'rate-limited',
    ['Too many failed sign-ins', 'Your link was not used up. Wait a minute, then open it again.'],
  ],
]);

const SIGN_OUTS: Record<SignOutReason | 'own', Explanation> = {
  'token-revoked': ['Your token was revoked', 'Ask an admin for a new one.'],
  'everybody-signed-out': ['An admin signed everybody out', 'Tokens still work.'],
  expired: ['Your session has ended', 'It lasts 7 days, or until a backup is restored.'],
  own: ['You have signed out', 'That holds for every tab of this browser.'],
};

export function SignIn({ wasSignedIn }: { wasSignedIn: boolean }): ReactNode {
  const [token, setToken] = useState('');
  const linkError = LINK_ERRORS.get(useRoute().query.get('link'));
  const signedOut = useSignOutReason(wasSignedIn);
  const [title, text] = linkError ?? (signedOut ? SIGN_OUTS[signedOut] : []);
  const signIn = useAction({
    mutationFn: () => send('POST', '/sign-in', { token }),
    onSuccess: () => refresh('session'),
  });
  return (
    <Form className="card padded stack" onSubmit={() => signIn.mutate()}>
      <h2>Sign in</h2>
      {title && (
        <Notice tone="warn" title={title}>
          {text}
        </Notice>
      )}
      <p>
        On the computer where wifleet runs, open wifleet again, and it signs you in. Use the Start
        menu on Windows, or run <code>wifleet open</code>. If you started it with{' '}
        <code>npm start</code>, run <code>node dist/main.js open</code> in the same folder.
      </p>
      <p>On another computer, ask an admin to make you a token on the Access page.</p>
      <TextField
        label="Paste an access token or a sign-in link"
        type="password"
        required
        value={token}
        error={signIn.error?.message}
        onChange={setToken}
      />
      <Button type="submit" look="primary" busy={signIn.isPending}>
        Sign in
      </Button>
    </Form>
  );
}

/** The service knows the reason from the cookie. Only signing out takes the cookie away. */
function useSignOutReason(wasSignedIn: boolean): SignOutReason | 'own' | undefined {
  const { data: refusal } = useQuery({
    queryKey: ['session', 'refusal'],
    gcTime: 0,
    queryFn: () =>
      get('/api/session').then(
        () => null,
        (error: unknown) => problemOf(error) ?? null,
      ),
  });
  if (refusal?.code !== 'UNAUTHENTICATED') return undefined;
  return refusal.signedOut ?? (wasSignedIn ? 'own' : undefined);
}
