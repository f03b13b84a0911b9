import type { ReactNode } from 'react';
import { useAction } from '../api/use-action';
import { Button } from './button';
import { Dialog } from './dialog';
import { ErrorNotice } from './notice';

interface Props {
  title: string;
  /** The word on the button that confirms. */
  verb: string;
  danger?: boolean;
  action: () => Promise<unknown>;
  onClose: () => void;
  children: ReactNode;
}

/** Asks, acts and closes; or stays open with the reason for a refusal. */
export function ActionDialog({ verb, danger, action, children, ...dialog }: Props): ReactNode {
  const { mutate, isPending, error } = useAction({
    mutationFn: action,
    onSuccess: dialog.onClose,
  });
  const confirm = (
    <Button type="submit" look={danger ? 'danger' : 'primary'} busy={isPending}>
      {verb}
    </Button>
  );
  return (
    <Dialog {...dialog} actions={confirm} onSubmit={() => mutate()}>
      {children}
      <ErrorNotice error={error} />
    </Dialog>
  );
}
