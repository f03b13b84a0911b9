import { type ComponentProps, type ReactNode, useEffect, useRef } from 'react';

/** Long enough for a submit button to show that it is busy. */
const REACTION_MS = 50;

interface Props extends Omit<ComponentProps<'form'>, 'onSubmit' | 'onInput' | 'ref'> {
  onSubmit?: () => void;
}

/** When submitting it leads to an error, the first error is scrolled into view and has the focus. */
export function Form({ onSubmit, ...rest }: Props): ReactNode {
  const form = useRef<HTMLFormElement>(null);
  // An error that appears while somebody types must not take the focus away.
  const awaitsAnswer = useRef(false);
  const showError = (): void => {
    if (awaitsAnswer.current && form.current && focusFirstError(form.current)) {
      awaitsAnswer.current = false;
    }
  };
  useEffect(() => {
    const observer = new MutationObserver(showError);
    if (form.current)
      observer.observe(form.current, { subtree: true, childList: true, attributes: true });
    return () => observer.disconnect();
  }, []);

  return (
    <form
      {...rest}
      ref={form}
      onInput={() => (awaitsAnswer.current = false)}
      onSubmit={(event) => {
        event.preventDefault();
        // React passes the event on to the form of any dialog that opened this one.
        event.stopPropagation();
        onSubmit?.();
        window.setTimeout(() => {
          awaitsAnswer.current = true;
          showError();
        }, REACTION_MS);
      }}
    />
  );
}

/** Returns false if there is no error, or the answer has not come yet. */
function focusFirstError(form: HTMLFormElement): boolean {
  const error = form.querySelector<HTMLElement>('[aria-invalid=true], [role=alert]');
  if (!error || form.querySelector('[type=submit][aria-disabled=true]')) return false;
  error.closest('details')?.setAttribute('open', '');
  if (error.matches('[role=alert]')) error.tabIndex = -1;
  error.focus({ preventScroll: true });
  // A field's message is below its control.
  (error.closest('.field') ?? error).scrollIntoView({ block: 'nearest' });
  return true;
}
