import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  closeSync,
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { node22 } from './other-node.js';
import { cleanEnvironment } from './wifleet.js';

/** A Windows of its own, as Wine imitates it, with Windows' node.exe on the PATH. */
export class Wine {
  private readonly folder = mkdtempSync(join(tmpdir(), 'wifleet-wine-'));
  private readonly env = {
    ...cleanEnvironment(),
    LANG: 'C.UTF-8',
    WINEPREFIX: join(this.folder, 'prefix'),
    WINEPATH: 'C:\\node',
    WINEDEBUG: '-all',
    // No .NET, browser or menu entries: it would offer to download the first two.
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
  };
  private programs = 0;

  static async start() {
    const wine = new Wine();
    mkdirSync(wine.env.WINEPREFIX);
    // Kept running, or it would start again for every command.
    await once(spawn('wineserver', ['-p'], { env: wine.env, stdio: 'ignore' }), 'exit');
    await wine.start(['winecfg', '-v', 'win10']).done;
    mkdirSync(wine.onHost('C:\\node'));
    copyFileSync(await node22('win-x64'), wine.onHost('C:\\node\\node.exe'));
    return wine;
  }

  onHost(path: string) {
    return join(this.env.WINEPREFIX, 'drive_c', ...path.split('\\').slice(1));
  }

  /** Under Wine, Node cannot use a pipe of the host, so its output goes through files. */
  start(command: string[], env: NodeJS.ProcessEnv = {}, cwd = this.folder) {
    const files = ['out', 'err'].map((end) => join(this.folder, `${++this.programs}.${end}`));
    const outputs = files.map((file) => openSync(file, 'w'));
    const child = spawn('wine', command, {
      cwd,
      env: { ...this.env, ...env },
      stdio: ['ignore', ...outputs],
    });
    outputs.forEach((output) => closeSync(output));
    const seen = () => {
      const [stdout, stderr] = files.map((file) => readFileSync(file, 'utf8'));
      return { code: child.exitCode, stdout, stderr };
    };
    return { child, seen, done: once(child, 'exit').then(seen) };
  }

  async close() {
    // Each ends or awaits only the server of this WINEPREFIX, and its programs.
    for (const option of ['-k', '-w'])
      await promisify(execFile)('wineserver', [option], { env: this.env }).catch(() => undefined);
    rmSync(this.folder, { recursive: true, force: true });
  }
}
