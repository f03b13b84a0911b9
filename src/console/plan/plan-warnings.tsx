import type { ReactNode } from 'react';
import { someOf } from '../lib/format';
import type { LiveRun } from '../running/progress';
import { resultName } from '../running/run-words';
import { Notice } from '../ui/notice';

/** In view without opening a row. What many tablets share, such as a CA that expires, is said once. */
export function PlanWarnings({ plan: { devices: tablets } }: { plan: LiveRun }): ReactNode {
  const warnings = [...new Set(tablets.flatMap((tablet) => tablet.warnings))];
  if (warnings.length === 0) return null;
  const concerned = (warning: string): string[] =>
    tablets.filter((tablet) => tablet.warnings.includes(warning)).map(resultName);
  return (
    <Notice tone="warn" title="Before you confirm">
      <ul className="plan-warnings" aria-label="Warnings" tabIndex={0}>
        {warnings.map((warning) => (
          <li key={warning}>
            <strong>{someOf(concerned(warning))}:</strong> {warning}
          </li>
        ))}
      </ul>
    </Notice>
  );
}
