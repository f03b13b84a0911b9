import type { TabletImportReport, TabletLabels } from '../../tablets/inventory/import/report.js';
import { print } from './output.js';

export function printTabletImport(report: TabletImportReport): void {
  const { dryRun, changes, added, changed, unchanged, skipped } = report;
  for (const change of changes) {
    const { kind, serial, before } = change;
    if (kind === 'added' && !dryRun) continue;
    print(
      `${kind.padEnd(7)} ${serial}: ${describe(change)}${before ? ` (was ${describe(before)})` : ''}`,
    );
  }
  const counts = `${added} added, ${changed} changed, ${unchanged} unchanged${skipped > 0 ? `, ${skipped} skipped` : ''}`;
  print(`${counts}${dryRun ? ' (dry run: nothing was written)' : ''}`);
}

function describe({ name, groups, note }: TabletLabels): string {
  const called = name === null ? 'no name' : `"${name}"`;
  return `${called}, ${groups.length > 0 ? `in ${groups.join(', ')}` : 'no group'}${note && `, note ${JSON.stringify(note)}`}`;
}
