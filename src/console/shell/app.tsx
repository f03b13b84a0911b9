import type { ReactNode } from 'react';
import { useSession } from '../api/queries';
import { Loaded } from '../ui/loaded';
import { Doorway } from './doorway';
import { Shell } from './shell';
import { SignIn } from './sign-in';

export function App(): ReactNode {
  const session = useSession();
  if (session.data) return <Shell session={session.data} />;
  return (
    <Doorway>
      <Loaded query={session} what="the console">
        {() => <SignIn />}
      </Loaded>
    </Doorway>
  );
}
