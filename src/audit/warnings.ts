import type { AndroidTablet } from '../android/tablet.js';
import type { TabletRun } from '../runs/tablet-run.js';
import { androidHas, NEWEST_API } from '../wifi/android-versions.js';
import { expiryWarning } from '../wifi/certificate.js';
import { ssidLabel } from '../wifi/ssid.js';

/** What any run that reads a tablet says, whatever it finds there. */
export function auditWarnings({ tablet, record, catalogue }: TabletRun): string[] {
  const now = new Date();
  const expiring = catalogue.wantedFor(record.groups).networks.flatMap((network) => {
    const warning = expiryWarning(network, now);
    return warning ? `"${ssidLabel(network.ssid)}": ${warning}` : [];
  });
  const warnings = [
    catalogue.bySsid.size === 0 && 'The catalogue is empty. Import your networks first.',
    whyOnlyAudited(tablet),
    ...expiring,
  ];
  return warnings.filter((warning) => typeof warning === 'string');
}

export function whyOnlyAudited({ api, probe }: AndroidTablet): string | undefined {
  if (!androidHas(api, 'newerThanWifleet')) return undefined;
  return `Android ${probe.build.release} (API ${api}) is newer than this wifleet, which knows up to API ${NEWEST_API}. It is audited but not written, because a rule that we do not know could cost it every network. Update wifleet.`;
}
