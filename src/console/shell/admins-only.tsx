import type { ReactNode } from 'react';
import { useIsAdmin } from '../api/queries';
import { links } from '../lib/route';
import { PageHeader } from '../ui/page-header';

export function AdminsOnly({ children }: { children: ReactNode }): ReactNode {
  if (useIsAdmin()) return children;
  return (
    <PageHeader
      title="Only an admin can open this page"
      back={{ href: links.fleet, label: 'Fleet' }}
    />
  );
}
