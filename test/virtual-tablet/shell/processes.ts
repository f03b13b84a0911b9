import { execFile, spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';

/** Above the descriptors that a script can name, so every descendant keeps it open. */
const LIFELINE = 12;

/** The process group and state of every process on the host. */
async function listProcesses(): Promise<string[][]> {
  if (!fs.existsSync('/proc/self/stat')) {
    const { stdout } = await promisify(execFile)('ps', ['-A', '-o', 'pgid=', '-o', 'stat=']);
    return stdout.split('\n').map((line) => line.trim().split(/\s+/));
  }
  const ids = fs.readdirSync('/proc').filter((name) => /^\d+$/.test(name));
  const stats = ids.map((id) => fs.promises.readFile(`/proc/${id}/stat`, 'utf8').catch(() => ''));
  return (await Promise.all(stats)).map((stat) => {
    const [state = '', , group = ''] = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return [group, state];
  });
}

/** A tablet's shells. Each leads a process group, tracked until its last member is gone. */
export class Processes {
  private readonly groups = new Map<number, Readable>();

  spawn(shell: string, script: string, cwd: string, env: Record<string, string>) {
    const unused = Array<'ignore'>(LIFELINE - 3).fill('ignore');
    const child = spawn(shell, ['-c', script, '/system/bin/sh'], {
      cwd,
      env,
      detached: true,
      stdio: ['pipe', 'pipe', 'pipe', ...unused, 'pipe'],
    }) as ChildProcessWithoutNullStreams;
    const { pid } = child;
    if (pid !== undefined) {
      const lifeline = (child.stdio as unknown as Readable[])[LIFELINE] as Readable;
      this.groups.set(pid, lifeline);
      lifeline.on('close', () => this.groups.delete(pid)).resume();
    }
    return child;
  }

  signal(group: number | undefined, signal: NodeJS.Signals): void {
    if (group === undefined || !this.groups.has(group)) return;
    try {
      process.kill(-group, signal);
    } catch {
      // Its last member ended a moment ago.
    }
  }

  async killAll(): Promise<void> {
    const ended = [...this.groups].map(async ([group, lifeline]) => {
      this.signal(group, 'SIGKILL');
      await once(lifeline.destroy(), 'close');
    });
    await Promise.all(ended);
  }

  async count(): Promise<number> {
    if (this.groups.size === 0) return 0;
    const all = await listProcesses();
    return all.filter(([group, state]) => this.groups.has(Number(group)) && !state?.startsWith('Z'))
      .length;
  }
}
