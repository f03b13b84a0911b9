import { type ChildProcess, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { rmSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { createPrivateFile } from '../common/private-file.js';
import { listServiceFiles, prepareServiceFile } from './service-folder.js';

const PAGE_NAME = /^sign-in-[\w-]+\.html$/;
/** As long as a sign-in link lasts. */
const PAGE_LIFE_MS = 15 * 60_000;
/** An opener that has not failed by then has become the browser. */
const OPENER_PATIENCE_MS = 2000;

/**
 * Other users can read a command line, so the browser is given a private file that leads on to the
 * link. Resolves to false when no browser could be started.
 */
export async function showInBrowser(home: string, link: string): Promise<boolean> {
  for (const old of listServiceFiles(home, PAGE_NAME)) {
    const writtenAt = statSync(old, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (Date.now() - writtenAt > PAGE_LIFE_MS) rmSync(old, { force: true });
  }
  const page = prepareServiceFile(home, `sign-in-${randomUUID()}.html`);
  createPrivateFile(page, redirectingPage(link));
  try {
    const opener = startOpener(page);
    const succeeded = once(opener, 'exit').then(([code]) => code === 0);
    const patience = sleep(OPENER_PATIENCE_MS, true, { ref: false });
    return await Promise.race([succeeded, patience]).finally(() => opener.unref());
  } catch {
    return false;
  }
}

function redirectingPage(link: string): string {
  const href = link.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="refresh" content="0; url=${href}">
<title>wifleet</title>
<p><a href="${href}">Open wifleet</a></p>
</html>
`;
}

function startOpener(page: string): ChildProcess {
  if (process.platform === 'win32') {
    // Passed in a variable, no character of the path is cmd.exe's syntax.
    const env = { ...process.env, WIFLEET_PAGE: page };
    const options = { env, shell: true, stdio: 'ignore', windowsHide: true } as const;
    return spawn('start "" "%WIFLEET_PAGE%"', options);
  }
  const program = process.env.BROWSER || (process.platform === 'darwin' ? 'open' : 'xdg-open');
  return spawn(program, [page], { stdio: 'ignore', detached: true });
}
