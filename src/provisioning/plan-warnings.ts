import { nameSome } from '../common/text.js';
import type { TabletRun } from '../runs/tablet-run.js';
import { ssidLabel } from '../wifi/ssid.js';
import { MAX_PROBED_HIDDEN_NETWORKS, warningsFor, whyUnsupported } from '../wifi/support.js';
import type { Choice } from './choose-method.js';
import type { Plan } from './plan.js';

export function planWarnings(
  tabletRun: TabletRun,
  plan: Plan,
  { shortfalls = [] }: Choice,
): string[] {
  const { tablet, record, catalogue, run } = tabletRun;
  const emptyGroups = record.groups.filter((group) => !catalogue.groups.includes(group));
  const hidden = catalogue
    .wantedFor(record.groups)
    .networks.filter((network) => network.hidden && !whyUnsupported(network, tablet.api));
  const unsupported = plan.findings
    .filter(({ kind }) => kind === 'unsupported')
    .map(({ ssid }) => ssid ?? '');
  const warnings = [
    emptyGroups.length > 0 &&
      `No network is in its group ${nameSome(emptyGroups)}. Check the spelling.`,
    hidden.length > MAX_PROBED_HIDDEN_NETWORKS &&
      `It gets ${hidden.length} hidden networks, and Android looks for only ${MAX_PROBED_HIDDEN_NETWORKS}. Mark fewer as hidden, or split them into groups.`,
    unsupported.length > 0 &&
      `Android ${record.release}${tablet.root ? '' : ' without root'} cannot hold ${nameSome(unsupported)}: left out as unsupported.`,
    run.order.options.reboot && tablet.inRecovery && 'It is in recovery, so it is not rebooted.',
    ...byText(
      plan.edit.put.flatMap(({ network }) =>
        warningsFor(network, tablet.api).map((text) => ({ ssid: ssidLabel(network.ssid), text })),
      ),
    ).map(([text, names]) => `${names} ${text}`),
    ...byText(plan.losses.map(({ ssid, settings }) => ({ ssid, text: settings.join(', ') }))).map(
      ([text, names]) => `Writing ${names} drops what was set on the tablet: ${text}.`,
    ),
    ...byText(shortfalls).map(([text, names]) => `Without root, ${names} cannot have ${text}.`),
  ];
  return warnings.filter((warning) => typeof warning === 'string');
}

/** Each text once, with the networks that it holds for. */
function byText(items: { ssid: string; text: string }[]): [text: string, names: string][] {
  const ssids = new Map<string, string[]>();
  for (const { ssid, text } of items) ssids.set(text, [...(ssids.get(text) ?? []), ssid]);
  return Array.from(ssids, ([text, names]) => [text, nameSome(names, 10)]);
}
