import { ROOT } from '../android/disk.js';
import type { Device } from '../device.js';
import { quote } from '../shell/paths.js';
import { behindSecondTerminal } from '../shell/terminal.js';
import { fail, pause, print, type Reply, type Tool } from './tool.js';

const PROMPT_TIMEOUT_MS = 70_000;
const DENIED = fail('Permission denied', 13);

function asRoot(argv: string[], { sandbox, config }: Device): Reply {
  sandbox.disk.actAs(ROOT);
  const folder = quote(sandbox.workingFolder(ROOT));
  const run =
    config.root === 'magisk28' ? behindSecondTerminal(argv) : `exec ${argv.map(quote).join(' ')}`;
  return { script: `exec 19<&-; cd ${folder} || exit; export TABLET_UID=0; ${run}` };
}

/** AOSP's takes a user, then a program that it runs directly. */
function aosp([user = '0', ...argv]: string[], device: Device): Reply {
  if (user !== '0' && user !== 'root') return fail(`su: invalid uid/gid '${user}'`);
  return asRoot(argv.length > 0 ? argv : ['sh'], device);
}

/** Magisk's joins all that follows -c. Without -c it starts a shell that waits for input. */
function magisk(args: string[], device: Device): Reply {
  const flag = args.indexOf('-c');
  if (flag < 0) return asRoot(['sh'], device);
  const script = device.prelude + args.slice(flag + 1).join(' ');
  return asRoot(['sh', '-c', script, '/system/bin/sh'], device);
}

export const su: Tool = async (call, device) => {
  const { root } = device.config;
  if (root === 'aosp') return aosp(call.args, device);
  const version =
    root === 'magisk28' ? { name: '28.1', code: '28100' } : { name: '29.0', code: '29000' };
  if (call.args[0] === '-v') return print(`${version.name}:MAGISKSU`);
  if (call.args[0] === '-V') return print(version.code);
  if (root === 'prompt') await pause(PROMPT_TIMEOUT_MS, call);
  return root.startsWith('magisk') ? magisk(call.args, device) : DENIED;
};
