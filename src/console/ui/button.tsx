import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ComponentProps, MouseEvent, ReactNode } from 'react';

interface Props extends ComponentProps<'button'> {
  look?: 'primary' | 'danger' | 'quiet';
  icon?: LucideIcon;
  /** Ignores clicks but, unlike `disabled`, keeps the focus. */
  busy?: boolean;
  /** Each of several quick clicks counts, as when turning pages. */
  repeats?: boolean;
}

export function Button(props: Props): ReactNode {
  const { look, icon: Icon, busy, repeats, onClick, children, ...rest } = props;
  const click = (event: MouseEvent<HTMLButtonElement>): void => {
    // The second half of a double click would act again, or hit the button that took this one's place.
    const isSecondClick = event.detail > 1 && !repeats;
    if (busy || isSecondClick) event.preventDefault();
    else onClick?.(event);
  };
  return (
    <button
      type="button"
      className={`button ${look ?? ''}`}
      aria-disabled={busy || undefined}
      onClick={click}
      {...rest}
    >
      {busy ? <LoaderCircle /> : Icon && <Icon />}
      {children}
    </button>
  );
}
