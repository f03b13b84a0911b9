import { type ReactNode, useState } from 'react';
import { useSession } from '../api/queries';
import { useStore } from '../lib/store';
import { Goodbye, hasQuit } from '../settings/quit';
import { Loaded } from '../ui/loaded';
import { Doorway } from './doorway';
import { Shell } from './shell';
import { SignIn } from './sign-in';

export function App(): ReactNode {
  if (!useStore(hasQuit)) return <Console />;
  return (
    <Doorway>
      <Goodbye />
    </Doorway>
  );
}

function Console(): ReactNode {
  const session = useSession();
  const [wasSignedIn, setWasSignedIn] = useState(false);
  if (session.data && !wasSignedIn) setWasSignedIn(true);
  if (session.data) return <Shell session={session.data} />;
  return (
    <Doorway>
      <Loaded query={session} what="the console">
        {() => <SignIn wasSignedIn={wasSignedIn} />}
      </Loaded>
    </Doorway>
  );
}
