import { type Attachment, runsOverNetwork, stateProblem } from '../../adb/attachment.js';
import type { AdbLink } from '../../adb/link.js';
import { parseBuild } from '../../android/build-info.js';
import { parseFileFacts } from '../../android/file-facts.js';
import { probeTablet } from '../../android/probe.js';
import { asRoot, type RootWay } from '../../android/root.js';
import { type Section, Sections } from '../../android/script.js';
import type { Deadlines } from '../../common/deadlines.js';
import { toFailure, WifleetError } from '../../common/errors.js';
import type { Settings } from '../../common/settings.js';
import type { Presence } from '../../devices/presence.service.js';
import type { CheckedTablet } from '../doctor.js';
import { buildFacts, suVersion } from './build-facts.js';
import { dumpShape } from './dump-shape.js';
import { allowList, indented } from './lines.js';
import { storeShape } from './store-shape.js';

export interface DescribedTablet extends Presence {
  lines: string[];
}

/** All of them on every version: where a store is, is itself worth knowing of an unknown Android. */
const STORES = [
  '/data/misc/wifi/wpa_supplicant.conf',
  '/data/misc/wifi/WifiConfigStore.xml',
  '/data/misc/apexdata/com.android.wifi/WifiConfigStore.xml',
];
const adbState = allowList(
  'device recovery offline connecting authorizing unauthorized bootloader sideload rescue no-permissions',
);
const storeLabel = allowList(
  'wifi_data_file apex_wifi_data_file apex_system_server_data_file system_data_file shell_data_file unlabeled',
);

/** Asks in steps, each of which is reported even if the next one fails. */
export function describeTablet(
  { station, attachment, check }: CheckedTablet,
  { deadlines }: Settings,
): Promise<DescribedTablet> {
  const lines = [`Doctor: ${check.status} ${check.code ?? ''}`.trim(), describeLink(attachment)];
  const tablet: DescribedTablet = { station, attachment, lines };
  const link = station.link(attachment, new AbortController().signal);
  return station.whenFree(undefined, async () => {
    if (stateProblem(attachment.state)) return tablet;
    await describeWithoutRoot(tablet, link, deadlines);
    try {
      // Asking again after a refusal would only raise the prompt again.
      if (check.code?.startsWith('ROOT_')) throw new WifleetError(check.code, check.message);
      const { root, hardwareId } = await probeTablet(link, deadlines);
      if (root instanceof WifleetError) throw root;
      tablet.hardwareId = hardwareId;
      lines.push(`Root: ${root}, ${hardwareId ? 'with' : 'without'} a chip id`);
      lines.push(...(await describeStores(link, root, deadlines)));
    } catch (error) {
      lines.push(`Stores not read: ${toFailure(error).code}`);
    }
    return tablet;
  });
}

function describeLink(attachment: Attachment): string {
  const { state, usbPath, sharesAddress } = attachment;
  const way = usbPath ? 'a USB port' : runsOverNetwork(attachment) ? 'the network' : 'no port';
  return `adb lists it as: ${adbState(state.replace(' ', '-'))}, on ${way}${sharesAddress ? ', with a shared serial' : ''}`;
}

async function describeWithoutRoot(
  tablet: DescribedTablet,
  link: AdbLink,
  deadlines: Deadlines,
): Promise<void> {
  const { parts, outcome } = await ask(link, deadlines, {
    getprop: 'getprop',
    selinux: 'getenforce',
    dump: 'dumpsys wifi',
    su: 'su -v 2>&1 | cat',
  });
  const { getprop, selinux, dump, su } = parts;
  if (getprop) tablet.build = parseBuild(getprop.text);
  const noSu = /not found|inaccessible/.test(su?.text ?? '');
  tablet.lines.push(
    `Request without root: ${outcome}`,
    ...indented('Build', buildFacts(getprop?.text ?? '')),
    `SELinux: ${allowList('Enforcing Permissive Disabled')(selinux?.text.trim())}`,
    `su: ${su ? (noSu ? 'not found' : suVersion(su.text)) : 'no answer'}`,
    ...indented('dumpsys wifi', dump ? dumpShape(dump.bytes) : ['no answer']),
  );
}

async function describeStores(
  link: AdbLink,
  root: RootWay,
  deadlines: Deadlines,
): Promise<string[]> {
  const commands = STORES.flatMap((path, at): [string, string][] => [
    [`list${at}`, `ls -ln ${path} && ls -Z ${path}`],
    [`read${at}`, `cat ${path}`],
  ]);
  const { parts, outcome } = await ask(link, deadlines, Object.fromEntries(commands), root);
  const stores = STORES.flatMap((path, at) => {
    const [listing, content] = [parts[`list${at}`]?.text ?? '', parts[`read${at}`]];
    if (content?.exitCode !== 0)
      return `${path}: ${/No such file/.test(listing) ? 'absent' : 'not read'}`;
    const file = parseFileFacts(listing, path.slice(path.lastIndexOf('/') + 1));
    const label = file?.label ? storeLabel(file.label.split(':')[2]) : 'none';
    return indented(path, [
      file
        ? `Owner ${file.uid}:${file.gid}, mode ${file.mode.toString(8)}, label ${label}`
        : 'ls was not understood',
      ...storeShape(content.bytes, path.endsWith('.xml') ? 'xml' : 'conf'),
    ]);
  });
  return [`Request with root: ${outcome}`, ...stores];
}

/** Gives the commands that ran to their end, even where the request did not. */
async function ask<Name extends string>(
  link: AdbLink,
  deadlines: Deadlines,
  commands: Record<Name, string>,
  root?: RootWay,
): Promise<{ parts: Partial<Record<Name, Section>>; outcome: string }> {
  const sections = new Sections<Name>();
  const script = sections.script(commands);
  const chunks: Buffer[] = [];
  const started = performance.now();
  const options = { timeoutMs: deadlines.command, onOutput: (chunk: Buffer) => chunks.push(chunk) };
  const ending = await link.shell(root ? asRoot(root, script) : script, options).then(
    () => 'answered',
    (error: unknown) => toFailure(error).code,
  );
  const parts = sections.parse(Buffer.concat(chunks));
  const exits = (Object.keys(commands) as Name[]).map(
    (name) => `${name}=${parts[name]?.exitCode ?? '-'}`,
  );
  return {
    parts,
    outcome: `${ending} in ${Math.round(performance.now() - started)} ms, ${exits.join(' ')}`,
  };
}
