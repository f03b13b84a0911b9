import { LoaderCircle } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { useLiveUpdates } from '../api/live-updates';
import type { SessionView } from '../api/types';
import { links, useRoute } from '../lib/route';
import { OpenPlan } from '../plan/open-plan';
import { RunDock } from '../running/run-dock';
import { Toast } from '../ui/toast';
import { CrashGuard } from './crash-guard';
import { CurrentPage } from './current-page';
import { TopBar } from './top-bar';
import { useFocusKeeper } from './use-focus-keeper';

export function Shell({ session }: { session: SessionView }): ReactNode {
  const isConnected = useLiveUpdates();
  useFocusKeeper();
  const { page, id } = useRoute();
  const path = `${page}/${id}`;
  const main = useRef<HTMLElement>(null);
  const shownPath = useRef(path);
  useEffect(() => {
    if (page === 'sign-in') location.replace(links.fleet);
    if (shownPath.current === path) return;
    shownPath.current = path;
    // As after a page load, the keyboard and a screen reader start at the top of the new page.
    main.current?.focus({ preventScroll: true });
    window.scrollTo(0, 0);
  }, [page, path]);

  return (
    <div className="shell">
      <header>
        <button type="button" className="skip button" onClick={() => main.current?.focus()}>
          Skip to the page
        </button>
        <TopBar session={session} />
        {!isConnected && (
          <p className="offline tone-warn" role="alert">
            <LoaderCircle />
            Reconnecting to wifleet. What you see may be out of date.
          </p>
        )}
      </header>
      <main ref={main} tabIndex={-1} className="page stack">
        <CrashGuard key={path}>
          <CurrentPage />
          <OpenPlan />
        </CrashGuard>
      </main>
      <aside className="dock" aria-label="Runs and messages">
        <Toast />
        <RunDock />
      </aside>
    </div>
  );
}
