import { Power } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { send } from '../api/client';
import { createStore } from '../lib/store';
import { ActionDialog } from '../ui/action-dialog';
import { Button } from '../ui/button';

/** Once it is true the console asks nothing more, as another program may take the port. */
export const hasQuit = createStore(false);

export function QuitButton(): ReactNode {
  const [isAsking, setAsking] = useState(false);
  const quit = async (): Promise<void> => {
    await send('POST', '/api/service/quit');
    hasQuit.set(true);
  };
  return (
    <>
      <Button icon={Power} onClick={() => setAsking(true)}>
        Quit wifleet…
      </Button>
      {isAsking && (
        <ActionDialog
          title="Quit wifleet?"
          verb="Quit"
          action={quit}
          onClose={() => setAsking(false)}
        >
          <p>
            Tablets that are being written are finished first, and those that are still waiting are
            left alone. Watch stops, and so does the console for everybody who uses it. This browser
            is signed out.
          </p>
        </ActionDialog>
      )}
    </>
  );
}

export function Goodbye(): ReactNode {
  return (
    <section className="card padded stack">
      <h2>wifleet is closing</h2>
      <p>
        If tablets were being written, leave them plugged in and this computer on for a few minutes.
        You can close this tab, and open wifleet again whenever you need it.
      </p>
    </section>
  );
}
