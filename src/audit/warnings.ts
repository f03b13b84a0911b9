import type { AndroidTablet } from '../android/tablet.js';
import type { Warning } from '../common/errors.js';
import { nameSome, plural } from '../common/text.js';
import type { TabletRun } from '../runs/tablet-run.js';
import { androidHas, NEWEST_API } from '../wifi/android-versions.js';
import { expiryWarning } from '../wifi/certificate.js';
import type { Finding } from '../wifi/finding.js';
import { ssidLabel } from '../wifi/ssid.js';

/** What any run that reads a tablet says, whatever it finds there. */
export function auditWarnings({ tablet, catalogue, wanted }: TabletRun): Warning[] {
  const warnings: Warning[] = [];
  if (catalogue.bySsid.size === 0) {
    const message = 'The catalogue is empty. Import your networks first.';
    warnings.push({ code: 'empty-catalogue', message });
  }
  const tooNew = whyOnlyAudited(tablet);
  if (tooNew) warnings.push({ code: 'newer-android', message: tooNew });
  const now = new Date();
  for (const network of wanted.networks) {
    const expiry = expiryWarning(network, now);
    if (expiry)
      warnings.push({ code: 'ca-expiring', message: `"${ssidLabel(network.ssid)}": ${expiry}` });
  }
  return warnings;
}

/** A tablet's own networks are only counted, so the listed ones among them are named here. */
export function listedNetworkWarnings(findings: readonly Finding[]): Warning[] {
  const names = findings
    .filter(({ listed, drift }) => listed && !drift)
    .map(({ ssid }) => ssid ?? '');
  if (names.length === 0) return [];
  const message = `It has ${plural(names.length, 'listed network')} that it should not have, and that wifleet did not put there: ${nameSome(names, 10)}.`;
  return [{ code: 'listed-not-ours', message, cure: { code: 'take-over' } }];
}

export function whyOnlyAudited({ api, probe }: AndroidTablet): string | undefined {
  if (!androidHas(api, 'newerThanWifleet')) return undefined;
  return `Android ${probe.build.release} (API ${api}) is newer than this wifleet, which knows up to API ${NEWEST_API}. It is audited but not written, because a rule that we do not know could cost it every network. Update wifleet.`;
}
