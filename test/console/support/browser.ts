import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

interface Options {
  /** They win over the usual ones. */
  args?: string[];
  /** A command that runs it in other namespaces, and a path for the script that does so. */
  through?: { enter: string[]; script: string };
}

export function launchChromium({ args = [], through }: Options = {}) {
  const program = (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
  if (!program) throw new Error('chromium is not on the PATH: apt install chromium');
  if (through) {
    const script = `#!/bin/sh\nexec ${through.enter.join(' ')} '${program}' "$@"\n`;
    writeFileSync(through.script, script, { mode: 0o755 });
  }
  return chromium.launch({
    executablePath: through?.script ?? program,
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--no-proxy-server',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      ...args,
    ],
  });
}
