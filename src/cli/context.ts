import { hostname, userInfo } from 'node:os';
import { Settings } from '../common/settings.js';
import { note } from './print/output.js';
import type { Services } from './services.js';

export async function withServices(work: (services: Services) => Promise<void>): Promise<void> {
  const settings = new Settings(process.env);
  const { openServices } = await import('./services.js');
  const services = await openServices(settings);
  try {
    await work(services);
  } finally {
    await services.close();
  }
}

/** Who the history says did it. */
export function actor(): string {
  try {
    return `${userInfo().username}@${hostname()}`;
  } catch {
    // A container can run as an id that has no name.
    return hostname();
  }
}

// npm passes a terminal's Ctrl-C on to its child, which has already had it.
const ECHO_MS = 1000;

/** Resolves at Ctrl-C, SIGTERM or a closed terminal. A second Ctrl-C ends the process at once. */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    let firstAt: number | undefined;
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
      process.on(signal, () => {
        if (firstAt === undefined)
          note('Stopping: tablets in progress are brought to a safe end first.');
        firstAt ??= performance.now();
        if (signal === 'SIGINT' && performance.now() - firstAt > ECHO_MS) {
          note('Stopped at once. Provision again to finish the tablets that were in progress.');
          process.exit(130);
        }
        resolve();
      });
    }
  });
}
