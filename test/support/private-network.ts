import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeAfterTest } from './site.js';

/** Keeps a process in new namespaces until the test ends, and gives the command that enters them. */
async function holdNamespaces([program, ...args]: string[]) {
  const script = 'ip link set lo up && echo ready && exec cat';
  const env = { PATH: `${process.env.PATH}:/usr/sbin:/sbin` };
  const holder = spawn(program, [...args, 'sh', '-c', script], {
    env,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const ended = once(holder, 'close');
  closeAfterTest({ close: async () => void (holder.stdin.end(), await ended) });
  await Promise.race([once(holder.stdout, 'data'), ended]);
  if (holder.exitCode !== null) throw new Error('This test needs user namespaces and iproute2.');
  const enter = ['nsenter', `--target=${holder.pid}`, '--user', '--net', '--preserve-credentials'];
  const ip = (line: string) =>
    execFileSync(enter[0], [...enter.slice(1), 'ip', ...line.split(' ')], { env });
  return { pid: holder.pid, enter, ip };
}

/**
 * Two computers on one cable: network namespaces that reach each other and nothing else. A program
 * runs on one of them when its command starts with `enter`.
 */
export async function privateNetwork() {
  const first = await holdNamespaces(['unshare', '--map-root-user', '--net']);
  const second = await holdNamespaces([...first.enter, 'unshare', '--net']);
  first.ip(`link add name cable type veth peer name cable netns ${second.pid}`);
  return [first, second].map(({ enter, ip }, index) => {
    const address = `192.0.2.${index + 1}`;
    ip(`address add ${address}/24 dev cable`);
    ip('link set cable up');
    return { enter, address };
  });
}
