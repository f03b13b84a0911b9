import {
  Eye,
  FileUp,
  History,
  KeyRound,
  LogOut,
  Settings,
  Stethoscope,
  Tablet,
  Wifi,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { forgetSession } from '../api/cache';
import { send } from '../api/client';
import type { SessionView } from '../api/types';
import { useAction } from '../api/use-action';
import { links, useRoute } from '../lib/route';
import logo from '../logo.svg';
import { Badge } from '../ui/badge';
import { Button } from '../ui/button';
import { toast } from '../ui/toast';

const SECTIONS = [
  { label: 'Fleet', icon: Tablet, href: links.fleet, pages: ['', 'tablets'] },
  { label: 'Networks', icon: Wifi, href: links.networks, pages: ['networks'] },
  { label: 'Import', icon: FileUp, href: links.import, pages: ['import'], forAdmins: true },
  { label: 'History', icon: History, href: links.history, pages: ['history', 'runs'] },
  { label: 'Doctor', icon: Stethoscope, href: links.doctor, pages: ['doctor'], forAdmins: true },
  { label: 'Access', icon: KeyRound, href: links.access, pages: ['access'], forAdmins: true },
  { label: 'Settings', icon: Settings, href: links.settings, pages: ['settings'], forAdmins: true },
];

export function TopBar({ session }: { session: SessionView }): ReactNode {
  const { page } = useRoute();
  const isAdmin = session.role === 'admin';
  const signOut = useAction({
    mutationFn: () => send('DELETE', '/api/session'),
    onSuccess: forgetSession,
    onError: ({ message }) => toast(`You are still signed in. ${message}`),
  });
  return (
    <div className="top-bar">
      <span className="brand" title={`Version ${session.version}`}>
        <img src={logo} alt="" />
        wifleet
      </span>
      <nav aria-label="Main" className="grow">
        {SECTIONS.filter(({ forAdmins }) => isAdmin || !forAdmins).map(
          ({ label, icon: Icon, href, pages }) => (
            <a key={href} href={href} aria-current={pages.includes(page) ? 'page' : undefined}>
              <Icon />
              {label}
            </a>
          ),
        )}
      </nav>
      {!isAdmin && <Badge label="View only" icon={Eye} tone="plain" />}
      <span className="muted truncate">{session.name}</span>
      <Button look="quiet" icon={LogOut} onClick={() => signOut.mutate()}>
        Sign out
      </Button>
    </div>
  );
}
