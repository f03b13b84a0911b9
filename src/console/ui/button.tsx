import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';

interface Props extends ComponentProps<'button'> {
  look?: 'primary' | 'danger' | 'quiet';
  icon?: LucideIcon;
  /** Ignores clicks but, unlike `disabled`, keeps the focus. */
  busy?: boolean;
}

export function Button({ look, icon: Icon, busy, onClick, children, ...rest }: Props): ReactNode {
  return (
    <button
      type="button"
      className={`button ${look ?? ''}`}
      aria-disabled={busy || undefined}
      onClick={busy ? (event) => event.preventDefault() : onClick}
      {...rest}
    >
      {busy ? <LoaderCircle /> : Icon && <Icon />}
      {children}
    </button>
  );
}
