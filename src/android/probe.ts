import { connectionLost } from '../adb/adb-call.js';
import type { AdbLink } from '../adb/link.js';
import type { Deadlines } from '../common/deadlines.js';
import { hasCode, WifleetError } from '../common/errors.js';
import { type Build, parseBuild } from './read/build-info.js';
import {
  asRoot,
  needsPin,
  rootDenied,
  rootMissing,
  rootUnanswered,
  type RootWay,
} from './shell/root.js';
import { type Section, Sections, startSection } from './shell/script.js';

export interface Probe {
  build: Build;
  inRecovery: boolean;
  /** The id of the storage chip, which tells apart tablets that share a serial. */
  hardwareId: string | null;
  /** The way to root, or why the tablet cannot be worked on. */
  root: RootWay | WifleetError;
}

const MAGISK_DENIED = 13;
const NOT_FOUND = 127;
const CHIP = '/sys/block/mmcblk0/device';
// Where storage is UFS, mmcblk0 is a card that can be swapped.
const ROOT_FACTS = `u=$(id); echo $u; { read t <${CHIP}/type; [ "$t" = SD ] || read c <${CHIP}/cid; } 2>/dev/null; echo cid=$c; case $u in uid=0\\(*) ;; *) false;; esac`;

/** One request: the build, and the first way to root that answers with uid 0. */
export async function probeTablet(link: AdbLink, deadlines: Deadlines): Promise<Probe> {
  const sections = new Sections<'build' | 'adbd' | 'dashC' | 'uid0'>();
  const attempt = (name: 'adbd' | 'dashC' | 'uid0', way: RootWay): string =>
    `{ ${startSection(name)}; ${asRoot(way, ROOT_FACTS)}; }`;
  // After a denial, su's other dialect would only raise the prompt again.
  const ways = [
    attempt('dashC', 'su -c'),
    `[ $? = ${MAGISK_DENIED} ]`,
    attempt('adbd', 'adbd'),
    attempt('uid0', 'su 0'),
  ];
  const script = sections.script({ build: `getprop; ${ways.join(' || ')}` });
  const chunks: Buffer[] = [];
  const timedOut = await link
    .shell(script, {
      kind: 'probe',
      timeoutMs: deadlines.probe,
      onOutput: (chunk) => chunks.push(chunk),
    })
    .then(() => false)
    .catch((error: unknown) => {
      // A tablet that got as far as su is alive, and waiting for a tap.
      if (hasCode(error, 'TIMEOUT') && sections.parse(Buffer.concat(chunks)).build) return true;
      throw error;
    });

  const parts = sections.parse(Buffer.concat(chunks));
  link.log?.noteExitCodes(parts);
  const { build, adbd, dashC, uid0 } = parts;
  const answers: [RootWay, Section | undefined][] = [
    ['adbd', adbd],
    ['su -c', dashC],
    ['su 0', uid0],
  ];
  const [way, answer] = answers.find(([, section]) => section?.text.includes('uid=0(')) ?? [];
  const noSu = uid0?.exitCode === NOT_FOUND;
  const properties = parseBuild(build?.text ?? '');
  const probe: Probe = {
    build: properties,
    inRecovery: link.attachment.state === 'recovery',
    hardwareId: /^cid=([\w-]+)/m.exec(answer?.text ?? '')?.[1] ?? null,
    root: way ?? (timedOut ? rootUnanswered() : noSu ? rootMissing(properties.api) : rootDenied()),
  };
  if (probe.inRecovery) return withInstalledBuild(probe, link, deadlines);
  if (probe.build.awaitsPin) return { ...probe, root: needsPin() };
  const mayAskAdbd = !way && !timedOut && probe.build.debuggable;
  // adbd drops the connection to restart; the caller reconnects and probes again.
  if (mayAskAdbd && (await link.restartAsRoot(deadlines.command))) throw connectionLost();
  return probe;
}

const READ_BUILD_PROP = [
  '/system_root/system/build.prop',
  '/system/system/build.prop',
  '/system/build.prop',
]
  .map((path) => `cat ${path} 2>/dev/null`)
  .join(' || ');

/** In recovery `getprop` describes the recovery, not the Android whose store we write. */
async function withInstalledBuild(
  probe: Probe,
  link: AdbLink,
  deadlines: Deadlines,
): Promise<Probe> {
  const mounted = `for m in /system_root /system; do mount -o ro $m >/dev/null 2>&1 && { ${READ_BUILD_PROP}; umount $m; break; }; done`;
  const { output } = await link.shell(`${READ_BUILD_PROP} || ${mounted}`, {
    timeoutMs: deadlines.command,
  });
  const { api, release, fingerprint } = parseBuild(output.toString());
  const build = { ...probe.build, api, release, fingerprint };
  if (api > 0) return { ...probe, build };
  const cause = 'The tablet is in recovery, and its Android version cannot be read.';
  const root = new WifleetError('NOT_MOUNTED', `${cause} In TWRP, open Mount and tick System.`);
  return { ...probe, build, root };
}
