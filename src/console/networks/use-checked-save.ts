import { useState } from 'react';
import type { Warning } from '../api/types';
import { type Action, useAction } from '../api/use-action';

interface Steps {
  /** What would be sent. Warnings that were shown count only while it stays the same. */
  request: object;
  check: () => Promise<{ warnings?: Warning[] }>;
  save: () => Promise<void>;
}

/** Saves at once if the service has no warning. Otherwise it gives the warnings, and saves at the next press. */
export function useCheckedSave({ request, check, save }: Steps): Action<void, void> & {
  warnings: Warning[];
} {
  const key = JSON.stringify(request);
  const [shown, setShown] = useState<{ key: string; warnings: Warning[] }>();
  const warnings = shown?.key === key ? shown.warnings : [];
  const action = useAction({
    mutationFn: async () => {
      const found = warnings.length > 0 ? [] : ((await check()).warnings ?? []);
      if (found.length > 0) setShown({ key, warnings: found });
      else await save();
    },
  });
  // They are shown as "Not saved yet", which a save whose reply was lost makes untrue.
  return { ...action, warnings: action.isError ? [] : warnings };
}
