import { accountName, ROOT } from '../android/disk.js';
import { properties } from '../android/properties.js';
import type { Device } from '../device.js';
import { devicePath } from '../shell/paths.js';
import { fail, parseFlags, pause, print, type Tool } from './tool.js';

/** Above any id that a host gives out, so a script's `kill` cannot hit a real process. */
const FIRST_PID = 5_000_000;

function daemons({ android }: Device): [name: string, pid: number][] {
  const running = {
    system_server: android.framework !== 'down' && android.framework !== 'crashing',
    wpa_supplicant: android.supplicantUp,
  };
  return Object.entries(running).flatMap(([name, up], index) =>
    up ? [[name, FIRST_PID + 2 * android.generation + index] as [string, number]] : [],
  );
}

export const getprop: Tool = ({ args: [key, fallback = ''] }, device) => {
  const all = properties(device);
  if (key) return print(all[key] ?? fallback);
  return print(
    ...Object.entries(all)
      .map(([name, value]) => `[${name}]: [${value}]`)
      .sort(),
  );
};

/** The shell user may set little but `debug.` properties. */
export const setprop: Tool = ({ args, uid }, { android, config }) => {
  const [name = '', value = ''] = args;
  if (args.length !== 2) return fail('usage: setprop NAME VALUE');
  const fits = value.length < 92 && (config.api >= 26 || name.length < 32);
  const allowed = uid === ROOT ? !name.startsWith('ro.') : name.startsWith('debug.');
  if (fits && allowed) android.properties[name] = value;
  else if (!fits || config.api >= 26)
    return fail(`setprop: failed to set property '${name}' to '${value}'`);
  return {};
};

export const getenforce: Tool = (_, device) =>
  print(device.inRecovery ? 'Permissive' : 'Enforcing');

/** toolbox's takes no options, and ignores any. */
export const id: Tool = ({ args, uid }, device) => {
  if (args[0] === '-u' && device.toolApi >= 23) return print(String(uid));
  const account = `${uid}(${accountName(uid)})`;
  const context = `u:r:${uid === ROOT ? 'su' : 'shell'}:s0`;
  return print(`uid=${account} gid=${account} groups=${account} context=${context}`);
};

/** Android 6's matches every process (toybox's names_to_pid). */
export const pidof: Tool = ({ args }, device) => {
  if (device.toolApi === 23) return print([1, 2, 3].map((n) => FIRST_PID - n).join(' '));
  const found = daemons(device).filter(([name]) => args.includes(name));
  return found.length > 0 ? print(found.map(([, pid]) => pid).join(' ')) : { code: 1 };
};

/** From Android 8 it lists only the caller's processes, unless asked for all. */
export const ps: Tool = ({ args }, device) => {
  const listsAll =
    device.toolApi >= 26 ? args.some((arg) => /^-\w*[Ae]/.test(arg)) : !args.includes('-A');
  const rows = daemons(device).map(
    ([name, pid]) => `system    ${pid} 1     1024   512   0          0 S ${name}`,
  );
  return print('USER      PID   PPID  VSIZE  RSS   WCHAN      PC  NAME', ...(listsAll ? rows : []));
};

export const sleep: Tool = async (call, { config, toolApi, link, wakeLocks }) => {
  const [given = ''] = call.args;
  if (!/^(\d+\.?\d*|\.\d+)$/.test(given)) return fail(`sleep: invalid number '${given}'`);
  // toolbox reads an integer and stops at the point, so `sleep 0.2` does not wait at all.
  const seconds = toolApi < 23 ? Math.floor(Number(given)) : Number(given);
  const end = wakeLocks.clock + seconds;
  await pause(Math.min(seconds * 1000 * config.sleepScale, 2 ** 31 - 1), call);
  while (config.suspends && !link.plugged && wakeLocks.heldAt(end).length === 0)
    await pause(20, call);
  wakeLocks.clock = Math.max(wakeLocks.clock, end);
  return {};
};

/** Stays in its process group, so that a reboot still ends it. */
export const setsid: Tool = () => ({ script: `trap '' HUP; exec "$@" 19<&-` });

export const stopOrStart: Tool = ({ name, args, uid }, { android, config }) => {
  if (uid !== ROOT) return config.api < 24 ? {} : fail(`${name}: must be root`);
  if (args.length === 0 || args.includes('zygote')) android[name === 'stop' ? 'stop' : 'start']();
  return {};
};

export const reboot: Tool = ({ args }, device) => {
  void device.reboot(args[0]);
  return {};
};

export const mountOrUmount: Tool = ({ name, args }, { sandbox }) => {
  const target = parseFlags(args, 'o:t:rwl').operands.at(-1);
  const mounting = name === 'mount';
  if (!target) return mounting ? { out: sandbox.mountTable() } : fail('umount: Needs 1 argument');
  const partition = devicePath(target);
  const refuse = (reason: string) => fail(`${name}: ${target}: ${reason}`);
  if (!sandbox.mounted) return refuse('Device or resource busy');
  if (sandbox.mounted.has(partition) === mounting) {
    return refuse(mounting ? 'Device or resource busy' : 'Invalid argument');
  }
  // A /data that the recovery has not mounted by itself is an encrypted one.
  if (mounting && partition !== '/system') return refuse('Invalid argument');
  sandbox.setMounted(partition, mounting);
  return {};
};
