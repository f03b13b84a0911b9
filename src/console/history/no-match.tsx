import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { Empty } from '../ui/empty';

export function NoMatch(): ReactNode {
  return (
    <Empty icon={SearchX} title="Nothing matches">
      A network is found by its whole name, in which capitals and spaces count.
    </Empty>
  );
}
