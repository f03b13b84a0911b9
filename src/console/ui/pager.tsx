import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import type { Page } from '../api/types';
import { number } from '../lib/format';
import { Button } from './button';

interface Props {
  page: Page<unknown>;
  onChange: (offset: number) => void;
}

export function Pager({ page: { offset, limit, total }, onChange }: Props): ReactNode {
  const lastOffset = Math.max(0, Math.ceil(total / limit) - 1) * limit;
  // A list can shrink under the page that is on show.
  useEffect(() => {
    if (offset > lastOffset) onChange(lastOffset);
  }, [offset, lastOffset, onChange]);
  if (total <= limit) return null;
  return (
    <div className="pager">
      <span role="status">
        {number(offset + 1)}–{number(Math.min(total, offset + limit))} of {number(total)}
      </span>
      <Button
        repeats
        icon={ChevronLeft}
        aria-label="Previous page"
        aria-disabled={offset === 0}
        onClick={() => onChange(Math.max(0, offset - limit))}
      />
      <Button
        repeats
        icon={ChevronRight}
        aria-label="Next page"
        aria-disabled={offset >= lastOffset}
        onClick={() => onChange(Math.min(lastOffset, offset + limit))}
      />
    </div>
  );
}

interface PagedProps<T> {
  items: T[];
  limit?: number;
  children: (items: T[]) => ReactNode;
}

/** Pages a list that is already here. */
export function Paged<T>({ items, limit = 10, children }: PagedProps<T>): ReactNode {
  const [offset, setOffset] = useState(0);
  return (
    <>
      {children(items.slice(offset, offset + limit))}
      <Pager page={{ items, offset, limit, total: items.length }} onChange={setOffset} />
    </>
  );
}
