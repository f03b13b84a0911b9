import { useMutation } from '@tanstack/react-query';
import { Tags, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { get } from '../api/client';
import type { NetworkView, Page } from '../api/types';
import { number } from '../lib/format';
import { Button } from '../ui/button';
import { toast } from '../ui/toast';
import type { Listing } from './use-listing';

/** The most that the service changes in one request. */
const MOST_SELECTED = 3000;

interface Props {
  listing: Listing;
  page: Page<NetworkView>;
  onRegroup: () => void;
  onRemove: () => void;
}

export function SelectionBar({ listing, page, onRegroup, onRemove }: Props): ReactNode {
  const { selected, select, request } = listing;
  const selectAll = useMutation({
    mutationFn: () =>
      get<Page<NetworkView>>('/api/networks', { ...request, offset: 0, limit: MOST_SELECTED }),
    onSuccess: ({ items }) => select(items, true),
    onError: ({ message }) => toast(message),
  });
  const found = page.total;
  const hasMore = selected.size < found || page.items.some(({ ssidHex }) => !selected.has(ssidHex));
  const isEmpty = selected.size === 0;
  return (
    <>
      <strong role="status">{number(selected.size)} selected</strong>
      {hasMore && found <= MOST_SELECTED && (
        <Button look="quiet" busy={selectAll.isPending} onClick={() => selectAll.mutate()}>
          Select all {number(found)}
        </Button>
      )}
      <Button look="quiet" disabled={isEmpty} onClick={() => select([...selected.values()], false)}>
        Select none
      </Button>
      <Button icon={Tags} disabled={isEmpty} onClick={onRegroup}>
        Groups…
      </Button>
      <Button icon={Trash2} disabled={isEmpty} onClick={onRemove}>
        Remove…
      </Button>
    </>
  );
}
