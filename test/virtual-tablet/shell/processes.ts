import { execFile, spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';

/** Above the descriptors that a script can name, so every descendant keeps it open. */
export const LIFELINE = 12;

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
    // bash would read the user's .bashrc, since its stdin is a socket.
    const child = spawn(
      shell,
      [...(shell.endsWith('bash') ? ['--norc'] : []), '-c', script, '/system/bin/sh'],
      {
        cwd,
        env,
        detached: true,
        stdio: ['pipe', 'pipe', 'pipe', ...unused, 'pipe'],
      },
    ) as ChildProcessWithoutNullStreams;
    const { pid } = child;
    if (pid !== undefined) {
      const lifeline = (child.stdio as unknown as Readable[])[LIFELINE] as Readable;
      const track = (group: number) => {
        this.groups.set(group, lifeline);
        lifeline.on('close', () => this.groups.delete(group));
      };
      track(pid);
      // A program on a terminal reports the group that it leads.
      lifeline.setMaxListeners(0).on('data', (lines: Buffer) => {
        for (const group of String(lines).match(/\d+/g) ?? []) track(Number(group));
      });
    }
    return child;
  }

  /** Hangs up on a shell and on all that it started. A terminal's holder takes no SIGHUP. */
  hangUp(shell: number | undefined, holdsTerminal: boolean): void {
    const own = this.groups.get(shell ?? 0);
    for (const [group, lifeline] of this.groups) {
      if (lifeline === own)
        this.signal(group, holdsTerminal && group === shell ? 'SIGKILL' : 'SIGHUP');
    }
  }

  private signal(group: number, signal: NodeJS.Signals): void {
    try {
      process.kill(-group, signal);
    } catch {
      // Its last member ended a moment ago.
    }
  }

  async killAll(): Promise<void> {
    for (const group of this.groups.keys()) this.signal(group, 'SIGKILL');
    const lifelines = [...new Set(this.groups.values())];
    await Promise.all(lifelines.map((lifeline) => once(lifeline.destroy(), 'close')));
  }

  async count(): Promise<number> {
    if (this.groups.size === 0) return 0;
    const all = await listProcesses();
    return all.filter(([group, state]) => this.groups.has(Number(group)) && !state?.startsWith('Z'))
      .length;
  }
}
