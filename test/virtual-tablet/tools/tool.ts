import type { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Device } from '../device.js';

export interface Call {
  name: string;
  args: string[];
  uid: number;
  umask: number;
  /** Aborts when the calling process is killed. */
  signal: AbortSignal;
}

export interface Reply {
  out?: string;
  err?: string;
  code?: number;
  /** bash for the shim to run instead. It reads what `stream` writes on descriptor 19. */
  script?: string;
  stream?: (output: Writable) => void;
}

export type Tool = (call: Call, device: Device) => Reply | Promise<Reply>;

export const print = (...lines: string[]): Reply => ({
  out: lines.map((line) => `${line}\n`).join(''),
});
export const fail = (message: string, code = 1): Reply => ({ err: `${message}\n`, code });

export async function pause(ms: number, { signal }: Call): Promise<void> {
  await sleep(ms, null, { signal });
}

/** Splits arguments as getopt does. A letter before a colon takes a value; others throw. */
export function parseFlags(args: string[], known: string) {
  const flags = new Map<string, string>();
  const operands: string[] = [];
  const rest = [...args];
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === '--') operands.push(...rest.splice(0));
    else if (!/^-./.test(arg)) operands.push(arg);
    else {
      for (const [index, letter] of [...arg.slice(1)].entries()) {
        if (!known.includes(letter)) throw new Error(`Unknown option ${letter}`);
        const takesValue = known.includes(`${letter}:`);
        flags.set(letter, takesValue ? arg.slice(index + 2) || (rest.shift() ?? '') : '');
        if (takesValue) break;
      }
    }
  }
  return { flags, operands };
}
