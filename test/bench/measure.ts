import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { Site } from '../support/wifleet.js';

export function percentile(values: number[], share: number) {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
}

export async function seconds(work: () => Promise<unknown>) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export async function median(rounds: number, measure: () => Promise<number>) {
  const values = [];
  for (let round = 0; round < rounds; round += 1) values.push(await measure());
  return percentile(values, 0.5);
}

/** Makes the site's programs write down their own CPU time and peak memory when they exit. */
export function recordUsage(site: Site) {
  const file = join(site.folder, 'usage.json');
  const hook = `import { writeFileSync } from 'node:fs';
    process.on('exit', () => writeFileSync(${JSON.stringify(file)}, JSON.stringify(process.resourceUsage())));`;
  site.env.NODE_OPTIONS = `--import=data:text/javascript;base64,${btoa(hook)}`;
  return () => {
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(readFileSync(file, 'utf8'));
    return { cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
  };
}

/** A figure only counts if the command did its job. */
export async function timeCommand(site: Site, ...args: string[]) {
  return seconds(async () => {
    const { code, stdout, stderr } = await site.run(...args);
    if (code !== 0)
      throw new Error(`wifleet ${args[0]} failed:\n${stdout.slice(-2000)}${stderr.slice(-2000)}`);
  });
}

export function report(what: string, figure: string, target?: { text: string; met: boolean }) {
  const verdict = target ? `${target.text}: ${target.met ? 'met' : 'MISSED'}` : '';
  console.log(`| ${what} | ${figure} | ${verdict} |`);
}

/**
 * Real tablets have processors of their own, so on Linux these processes get a core and the virtual
 * tablets the rest. Gives the way to undo that, or nothing where it cannot be done.
 */
export function keepOneCoreFor(pids: (number | undefined)[]) {
  const last = availableParallelism() - 1;
  const pin = (cores: string, pid?: number) =>
    spawnSync('taskset', ['-acp', cores, String(pid)]).status === 0;
  if (last === 0 || !pids.every((pid) => pin('0', pid)) || !pin(`1-${last}`, process.pid))
    return undefined;
  return () => pin(`0-${last}`, process.pid);
}
