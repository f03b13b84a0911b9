import type { ReactNode } from 'react';
import { withCure } from '../lib/cures';
import { someOf } from '../lib/format';
import type { LiveRun } from '../running/progress';
import { resultName } from '../running/run-words';
import { Notice } from '../ui/notice';

/** In view without opening a row. What many tablets share, such as a CA that expires, is said once. */
export function PlanWarnings({ plan: { devices: tablets } }: { plan: LiveRun }): ReactNode {
  const warningsOf = (tablet: LiveRun['devices'][number]): string[] =>
    tablet.warningDetails.map(withCure);
  const warnings = [...new Set(tablets.flatMap(warningsOf))];
  if (warnings.length === 0) return null;
  const concerned = (warning: string): string[] =>
    tablets.filter((tablet) => warningsOf(tablet).includes(warning)).map(resultName);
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
