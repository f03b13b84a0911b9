import { useIsMutating } from '@tanstack/react-query';
import { X } from 'lucide-react';
import { type ReactNode, useId, useLayoutEffect, useRef } from 'react';
import { Button } from './button';
import { Form } from './form';

interface Props {
  title: string;
  wide?: boolean;
  /** The buttons besides the one that closes it. */
  actions?: ReactNode;
  onSubmit?: () => void;
  onClose: () => void;
  children: ReactNode;
}

/** Open for as long as it is rendered. The browser keeps the focus inside, and gives it back. */
export function Dialog({ title, wide, actions, onSubmit, onClose, children }: Props): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  // Closing does not call back a request that is on its way.
  const isSent = useIsMutating() > 0;
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>('input:not([type=checkbox]), select')?.focus();
    return () => dialog?.close();
  }, []);

  return (
    <dialog ref={ref} className={wide ? 'wide' : ''} aria-labelledby={titleId} onCancel={onClose}>
      <Form onSubmit={onSubmit}>
        <div className="dialog-head">
          <h2 id={titleId}>{title}</h2>
          <Button look="quiet" icon={X} aria-label="Close dialog" onClick={onClose} />
        </div>
        <div className="dialog-body stack">{children}</div>
        <div className="dialog-foot">
          <Button onClick={onClose}>{actions && !isSent ? 'Cancel' : 'Close'}</Button>
          {actions}
        </div>
      </Form>
    </dialog>
  );
}
