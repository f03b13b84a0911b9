import type { AndroidTablet } from '../android/tablet.js';
import { nameSome } from '../common/text.js';
import type { Finding } from '../wifi/finding.js';
import type { StoreEdit } from '../wifi/store-document.js';
import { MAX_PROBED_HIDDEN_NETWORKS, whyUnsupported } from '../wifi/support.js';
import type { ChangeCounts } from '../runs/run.types.js';
import type { TabletRun } from '../runs/tablet-run.js';

/** Drift that no write can mend must not make every run switch the radio. */
export function isRepairable({ kind, drift }: Finding, tablet: AndroidTablet): boolean {
  if (kind === 'disabled') return tablet.store.holdsVerdicts;
  if (kind === 'unconfirmed') return !tablet.inRecovery;
  return drift;
}

export function countChanges({ put, remove }: StoreEdit): ChangeCounts {
  const added = put.filter(({ replaces }) => replaces === undefined).length;
  return { added, changed: put.length - added, removed: remove.length };
}

export function planWarnings(
  { tablet, record, catalogue, run }: TabletRun,
  findings: Finding[],
): string[] {
  const warnings: string[] = [];
  const named = (kind: Finding['kind']): string[] =>
    findings.filter((finding) => finding.kind === kind).map(({ ssid }) => ssid ?? '');

  const empty = record.groups.filter((group) => !catalogue.groups.includes(group));
  if (empty.length > 0)
    warnings.push(`No network is in its group ${nameSome(empty)}. Check the spelling.`);
  const { networks } = catalogue.wantedFor(record.groups);
  const hidden = networks.filter(
    (network) => network.hidden && !whyUnsupported(network, tablet.api),
  );
  if (hidden.length > MAX_PROBED_HIDDEN_NETWORKS) {
    warnings.push(
      `It gets ${hidden.length} hidden networks, and Android looks for only ${MAX_PROBED_HIDDEN_NETWORKS}. Mark fewer as hidden, or split them into groups.`,
    );
  }
  const unsupported = named('unsupported');
  if (unsupported.length > 0) {
    warnings.push(
      `Android ${record.release} cannot hold ${nameSome(unsupported)}: left out as unsupported.`,
    );
  }
  const disabled = named('disabled');
  if (disabled.length > 0 && !tablet.store.holdsVerdicts) {
    warnings.push(
      `Android has disabled ${nameSome(disabled)}, and this version keeps that outside the store. Tap the network in the tablet's Wi-Fi settings.`,
    );
  }
  if (run.order.options.reboot && tablet.inRecovery)
    warnings.push('It is in recovery, so it is not rebooted.');
  return warnings;
}
