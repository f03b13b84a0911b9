import { plural } from '../../common/text.js';
import {
  describeCounts,
  type Restart,
  type RunOptions,
  type RunView,
  type TabletProgress,
  type TabletResult,
} from '../../runs/run.types.js';
import type { Finding } from '../../wifi/finding.js';
import { print } from './output.js';
import { withCure } from './cures.js';

export interface ResultDetail {
  /** List the networks that tablets hold of their own accord, where they are otherwise counted. */
  ownNetworks?: boolean;
}

const FINDINGS_OF_A_KIND = 10;
const WRITTEN = ['provisioned', 'unchanged', 'written'];
const RESTART_WORDS: Record<Restart['of'], string> = {
  android: 'restarts Android',
  wifi: 'restarts Wi-Fi',
  nothing: 'no restart',
};

export function tabletLabel({ name, serial }: Pick<TabletProgress, 'name' | 'serial'>): string {
  return name ? `${name} (${serial})` : serial;
}

function describeResult(result: TabletProgress, isRetiring: boolean): string {
  const { status, changes, driftCount, error } = result;
  if (error) return `${status} (${error.code}): ${withCure(error)}`;
  if (status === 'drifted') return `drifted: ${driftCount} to mend`;
  const counts = Object.entries({ ...changes })
    .filter(([, count]) => count > 0)
    .map(([kind, count]) => `${count} ${kind}`)
    .join(', ');
  const what =
    status === 'written' ? 'written, not yet confirmed (start Android, then audit)' : status;
  if (isRetiring && (status === 'provisioned' || status === 'unchanged'))
    return counts ? `retired: ${counts}` : 'retired';
  const line = counts && status !== 'unchanged' ? `${what}: ${counts}` : what;
  return keptRunning(result) ? `${line}, with no restart` : line;
}

function keptRunning({ status, restart, steps }: TabletProgress): boolean {
  // A retry may have taken the store method, whatever was planned.
  const wasStopped = steps.some(({ step }) => step === 'quiet');
  return status === 'provisioned' && restart?.of === 'nothing' && !wasStopped;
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

/** In a strict audit, or a plan that prunes, the same network is drift and is never folded away. */
function isOwnNetwork({ kind, drift }: Finding): boolean {
  return kind === 'unmanaged' && !drift;
}

function ownNetworksOf({ status, findings }: TabletResult): Finding[] {
  return WRITTEN.includes(status) ? [] : findings.filter(isOwnNetwork);
}

function printOutcome(
  device: TabletResult,
  prefix: string,
  { reboot, dryRun }: RunOptions,
  kind?: RunView['kind'],
): void {
  const { status, restart, findings } = device;
  print(`${prefix}${tabletLabel(device)}: ${describeResult(device, kind === 'retire' && !dryRun)}`);
  if (status === 'would-change' && restart) {
    const words = reboot && restart.of === 'android' ? 'reboots' : RESTART_WORDS[restart.of];
    print(`  ${words}: ${restart.why}`);
  }
  const unsaid = WRITTEN.includes(status) ? ['unmanaged', 'unconfirmed'] : [];
  printFindings(
    findings.filter((finding) => !isOwnNetwork(finding) && !unsaid.includes(finding.kind)),
    false,
  );
}

/** One tablet, outside the output of its run. */
export function printResult(device: TabletResult, prefix = ''): void {
  printOutcome(device, prefix, {});
  const { length } = ownNetworksOf(device);
  if (length > 0) print(`  (unmanaged): ${plural(length, 'network')} of its own`);
}

export function printRun(run: RunView, { ownNetworks }: ResultDetail = {}): void {
  const { id, devices, counts, options } = run;
  for (const device of devices) {
    printOutcome(device, '', options, run.kind);
    if (ownNetworks) printFindings(ownNetworksOf(device), true);
  }
  const holders = devices.map(ownNetworksOf).filter(({ length }) => length > 0);
  if (holders.length > 0 && !ownNetworks) {
    const own = `${plural(holders.flat().length, 'unmanaged network')} on ${plural(holders.length, 'tablet')}`;
    print(`Left alone: ${own}. "wifleet audit --own-networks" lists them.`);
  }
  print(
    `Run ${id}: ${describeCounts(counts, run.kind)}${options.dryRun ? ' (dry run: nothing was changed)' : ''}`,
  );
}
