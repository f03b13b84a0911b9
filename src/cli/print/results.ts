import type { RunSummary, RunView, TabletProgress, TabletResult } from '../../runs/run.types.js';
import type { Finding } from '../../wifi/finding.js';
import { print } from './output.js';

const FINDINGS_OF_A_KIND = 10;

export function tabletLabel({ name, serial }: Pick<TabletProgress, 'name' | 'serial'>): string {
  return name ? `${name} (${serial})` : serial;
}

function describeResult({ status, changes, driftCount, error }: TabletProgress): string {
  if (error) return `${status} (${error.code}): ${error.message}`;
  if (status === 'drifted') return `drifted: ${driftCount} to mend`;
  const counts = Object.entries({ ...changes })
    .filter(([, count]) => count > 0)
    .map(([kind, count]) => `${count} ${kind}`)
    .join(', ');
  const what =
    status === 'written' ? 'written, not yet confirmed (start Android, then audit)' : status;
  return counts && status !== 'unchanged' ? `${what}: ${counts}` : what;
}

export function describeCounts(counts: RunSummary['counts']): string {
  return Object.entries(counts)
    .map(([status, count]) => `${count} ${status}`)
    .join(', ');
}

/** `all`: every finding, where a run's own output cuts long lists short. */
export function printFindings(findings: readonly Finding[], all: boolean): void {
  for (const kind of new Set(findings.map((finding) => finding.kind))) {
    const ofKind = findings.filter((finding) => finding.kind === kind);
    const shown = all ? ofKind : ofKind.slice(0, FINDINGS_OF_A_KIND);
    for (const { ssid, wanted, found, drift } of shown) {
      const subject = ssid === undefined ? '' : ` "${ssid}"`;
      const detail =
        kind === 'changed' || kind === 'permissions' ? `wanted ${wanted}; found ${found}` : found;
      print(`  ${drift ? kind : `(${kind})`}${subject}: ${detail}`);
    }
    if (shown.length < ofKind.length)
      print(`  ... and ${ofKind.length - shown.length} more ${kind} (--json lists all)`);
  }
}

export function printResult(device: TabletResult, prefix = ''): void {
  print(`${prefix}${tabletLabel(device)}: ${describeResult(device)}`);
  const wasWritten = ['provisioned', 'unchanged', 'written'].includes(device.status);
  printFindings(
    device.findings.filter(
      ({ kind }) => !wasWritten || !['unmanaged', 'unconfirmed'].includes(kind),
    ),
    false,
  );
}

export function printRun({ id, devices, counts, options }: RunView): void {
  for (const device of devices) printResult(device);
  print(
    `Run ${id}: ${describeCounts(counts)}${options.dryRun ? ' (dry run: nothing was changed)' : ''}`,
  );
}
