import {
  useMutation,
  type UseMutationOptions,
  type UseMutationResult,
} from '@tanstack/react-query';
import { useRef } from 'react';

export type Action<Result, Input> = Omit<UseMutationResult<Result, Error, Input>, 'mutateAsync'>;

/**
 * A mutation that is ignored while it is already running. `isPending` cannot ensure that, because
 * a second click can arrive before the page is drawn again.
 */
export function useAction<Result, Input = void>(
  options: UseMutationOptions<Result, Error, Input>,
): Action<Result, Input> {
  const { mutateAsync, ...mutation } = useMutation(options);
  const isRunning = useRef(false);
  return {
    ...mutation,
    mutate: (...input) => {
      if (isRunning.current) return;
      isRunning.current = true;
      void mutateAsync(...input)
        // The caller finds it in `error`.
        .catch(() => undefined)
        .finally(() => (isRunning.current = false));
    },
  };
}
