import type { ReactNode } from 'react';
import type { Warning } from '../api/types';
import { withCure } from '../lib/cures';
import { Notice } from '../ui/notice';

/** As an alert, it is scrolled into view and takes the focus, like an error. */
export function SaveWarnings({ warnings }: { warnings: Warning[] }): ReactNode {
  return (
    warnings.length > 0 && (
      <div role="alert">
        <Notice tone="warn" title="Not saved yet">
          {warnings.map((warning) => (
            <p key={warning.message}>{withCure(warning)}</p>
          ))}
        </Notice>
      </div>
    )
  );
}
