import { FIRST_APP_UID, overCapWarning } from '../android/network-cap.js';
import type { Warning } from '../common/errors.js';
import { nameSome, plural } from '../common/text.js';
import type { TabletRun } from '../runs/tablet-run.js';
import { unsupportedIn } from '../wifi/finding.js';
import { sharingAProxy } from '../wifi/side-files.js';
import { type Ssid, ssidLabel } from '../wifi/ssid.js';
import { MAX_PROBED_HIDDEN_NETWORKS, warningsFor } from '../wifi/support.js';
import { countChanges, type Plan } from './plan.js';

/** What the admin should know before confirming a plan. */
export function planWarnings(tabletRun: TabletRun, plan: Plan): Warning[] {
  const { tablet, record, state, catalogue, wanted, run } = tabletRun;
  const { edit, found, findings, snapshot, cap } = plan;
  const warnings: Warning[] = [];
  const warn = (code: string, message: string, cure?: Warning['cure']): void => {
    warnings.push({ code, message, ...(cure && { cure }) });
  };

  const emptyGroups = record.groups.filter((group) => !catalogue.groups.includes(group));
  if (emptyGroups.length > 0)
    warn('empty-group', `No network is in its group ${nameSome(emptyGroups)}. Check the spelling.`);

  const unsupported = unsupportedIn(findings);
  const held = wanted.networks.filter(
    ({ ssid }) => unsupported.size === 0 || !unsupported.has(ssidLabel(ssid)),
  );
  const hidden = held.filter((network) => network.hidden).length;
  if (hidden > MAX_PROBED_HIDDEN_NETWORKS) {
    warn(
      'many-hidden',
      `It gets ${hidden} hidden networks, and Android looks for only ${MAX_PROBED_HIDDEN_NETWORKS}. Mark fewer as hidden, or split them into groups.`,
    );
  }
  if (unsupported.size > 0) {
    const android = `Android ${record.release}${snapshot.store ? '' : ' without root'}`;
    const names = nameSome(Array.from(unsupported, (ssid) => ssid ?? ''));
    warn('unsupported', `${android} cannot hold ${names}: left out as unsupported.`);
  }

  const { added, removed } = countChanges(edit);
  const count = found.length + added - removed;
  if (cap && count > cap.limit && snapshot.store) warnings.push(overCapWarning(cap, count));
  if (run.order.options.reboot && !tablet.access.runsAndroid)
    warn('not-rebooted', 'It is in recovery, so it is not rebooted.');
  if (tablet.probe.build.hasDeviceOwner && plan.work === 'write') {
    warn(
      'device-owner',
      'An MDM manages this tablet. Its rules can keep Android from joining these networks, or from changing the ones that it made.',
    );
  }

  const written = new Set(edit.put.map(({ network }) => network.ssid));
  const adopted = held.filter(({ ssid }) => !written.has(ssid) && !(ssid in state.current.managed));
  if (adopted.length > 0) {
    warn(
      'takes-over',
      `It already has ${plural(adopted.length, 'network')} of the list: ${namesOf(adopted)}. From now on wifleet manages those, and removes them when the tablet should no longer have them.`,
    );
  }
  for (const { cause, network } of edit.put) {
    if (cause !== 'joined-with-other-password') continue;
    const ssid = ssidLabel(network.ssid);
    warn(
      'overwrites-working-password',
      `It has joined "${ssid}" with another password, which this replaces with the one in your list. wifleet has kept the tablet's.`,
      { code: 'adopt-password', ssid, tablet: record.serial },
    );
  }
  const byApps = edit.remove.flatMap((position) => {
    const { ssid, creator } = found[position] ?? {};
    const isAnApps = ssid && creator && creator.uid >= FIRST_APP_UID;
    return isAnApps ? { ssid: ssidLabel(ssid), text: creator.name } : [];
  });
  for (const [app, names] of byText(byApps))
    warn('removes-app-networks', `It removes ${names}, which the app ${app} added and may need.`);

  if (tablet.store.format === 'conf') {
    for (const alike of sharingAProxy(held)) {
      warn(
        'shared-proxy',
        `This Android cannot tell ${namesOf(alike)} apart when it stores a proxy, so they would share one. Give them the same proxy, or put them in different groups.`,
      );
    }
  }
  const cautions = edit.put.flatMap(({ network }) =>
    warningsFor(network, tablet.api).map((text) => ({ ssid: ssidLabel(network.ssid), text })),
  );
  for (const [text, names] of byText(cautions)) warn('may-not-join', `${names} ${text}`);
  const losses = plan.losses.map(({ ssid, settings }) => ({ ssid, text: settings.join(', ') }));
  for (const [text, names] of byText(losses))
    warn('drops-settings', `Writing ${names} drops what was set on the tablet: ${text}.`);

  if (plan.method === 'live' && plan.live) {
    const { lostSettings, leftOut } = plan.live;
    const lost = lostSettings.map(({ ssid, what }) => ({ ssid: ssidLabel(ssid), text: what }));
    for (const [text, names] of byText(lost))
      warn('needs-root', `Without root, ${names} cannot have ${text}.`);
    if (leftOut.length > 0) {
      warn(
        'namesake',
        `Without root, writing ${nameSome(leftOut.map(ssidLabel))} would change auto-connect on the tablet's own network of the same name, so it is left out. Forget that network on the tablet first.`,
      );
    }
  }
  return warnings;
}

function namesOf(networks: readonly { ssid: Ssid }[]): string {
  return nameSome(networks.map(({ ssid }) => ssidLabel(ssid)));
}

/** Each text once, with the networks that it holds for. */
function byText(items: { ssid: string; text: string }[]): [text: string, names: string][] {
  const ssids = new Map<string, string[]>();
  for (const { ssid, text } of items) ssids.set(text, [...(ssids.get(text) ?? []), ssid]);
  return Array.from(ssids, ([text, names]) => [text, nameSome(names, 10)]);
}
