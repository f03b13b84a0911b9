import { type Attachment, hasPort, stateProblem } from '../../adb/attachment.js';
import type { AdbLink } from '../../adb/link.js';
import { RequestLog } from '../../adb/request-log.js';
import { dumpCommand } from '../../android/read/dumpsys.js';
import type { Probe } from '../../android/probe.js';
import type { Deadlines } from '../../common/deadlines.js';
import { WifleetError } from '../../common/errors.js';
import type { Settings } from '../../common/settings.js';
import type { CheckedTablet } from '../tablet-check.js';
import { ask } from './ask.js';
import { buildFacts, suVersion } from './build-facts.js';
import { dumpShape } from './dump-shape.js';
import { describeRequest } from './failed-runs.js';
import { allowList, indented } from './lines.js';
import { describeStores } from './stores.js';

const adbState = allowList(`
  device recovery offline connecting authorizing unauthorized bootloader sideload rescue detached
  no-permissions
`);
const selinuxMode = allowList('Enforcing Permissive Disabled');

/** Tells all that can be told of a tablet, however far its check got. */
export function describeTablet(
  { station, attachment, check, probe, requests }: CheckedTablet,
  { deadlines }: Settings,
): Promise<string[]> {
  const log = new RequestLog();
  const link = Object.assign(station.link(attachment, new AbortController().signal), { log });
  return station.whenFree(undefined, async () => {
    const lines = [`Doctor: ${check.status} ${check.code ?? ''}`.trim(), describeLink(attachment)];
    if (check.methods) lines.push(`Methods: ${check.methods.join(', ') || 'none'}`);
    if (!stateProblem(attachment.state)) {
      lines.push(...(await describeAndroid(link, probe?.build.api ?? 0, deadlines)));
      if (probe) lines.push(...(await describeRoot(link, probe, deadlines)));
      lines.push(
        ...indented('Requests just now', [...requests, ...log.requests].map(describeRequest)),
      );
    }
    return lines;
  });
}

function describeLink(attachment: Attachment): string {
  const { state, usbPath, sharesAddress } = attachment;
  const port = usbPath ? 'a USB port' : hasPort(attachment) ? 'a TCP port' : 'no port';
  const shared = sharesAddress ? ', with a shared serial' : '';
  return `adb lists it as: ${adbState(state.replace(' ', '-'))}, on ${port}${shared}`;
}

/** Needs no root. `su` comes last, as it is the likeliest to hang. */
async function describeAndroid(
  link: AdbLink,
  api: number,
  deadlines: Deadlines,
): Promise<string[]> {
  const { getprop, selinux, dump, su } = await ask(link, deadlines, {
    getprop: 'getprop',
    selinux: 'getenforce',
    dump: dumpCommand(api, deadlines.dump),
    su: 'su -v',
  });
  return [
    ...indented('Build', buildFacts(getprop?.text ?? '')),
    `SELinux: ${selinuxMode(selinux?.text.trim())}`,
    `su: ${su ? suVersion(su.text) : 'no answer'}`,
    ...indented('dumpsys wifi', dump ? dumpShape(dump.bytes) : ['no answer']),
  ];
}

async function describeRoot(
  link: AdbLink,
  { root, hardwareId, inRecovery, build }: Probe,
  deadlines: Deadlines,
): Promise<string[]> {
  const installed = inRecovery
    ? [`That build is the recovery's. Android's API level: ${build.api}`]
    : [];
  if (root instanceof WifleetError) return [...installed, `Stores not read: ${root.code}`];
  return [
    ...installed,
    `Root: ${root}, ${hardwareId ? 'with' : 'without'} a chip id`,
    ...(await describeStores(link, root, deadlines)),
  ];
}
