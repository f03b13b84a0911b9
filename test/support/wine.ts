import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { cleanEnvironment } from './wifleet.js';

/** A Windows of its own, as Wine imitates it, with no Node and no adb. */
export class Wine {
  private readonly folder = mkdtempSync(join(tmpdir(), 'wifleet-wine-'));
  private readonly env: NodeJS.ProcessEnv & { WINEPREFIX: string } = {
    ...cleanEnvironment(),
    LANG: 'C.UTF-8',
    WINEPREFIX: join(this.folder, 'prefix'),
    WINEDEBUG: '-all',
    // No .NET, browser or menu entries: it would offer to download the first two.
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
  };
  private programs = 0;

  static async start(user: string) {
    const wine = new Wine();
    wine.env.USER = user;
    mkdirSync(wine.env.WINEPREFIX);
    // Kept running, or it would start again for every command.
    await once(spawn('wineserver', ['-p'], { env: wine.env, stdio: 'ignore' }), 'exit');
    await wine.must(['winecfg', '-v', 'win10']);
    // Windows can then be made with no display.
    await wine.setRegistry('HKCU\\Software\\Wine\\Drivers', 'null', 'Graphics');
    return wine;
  }

  onHost(path: string) {
    return join(this.env.WINEPREFIX, 'drive_c', ...path.split('\\').slice(1));
  }

  /** Under Wine, Node cannot use a pipe of the host, so its output goes through files. */
  start(command: string[], env: NodeJS.ProcessEnv = {}, cwd = this.folder) {
    const files = ['out', 'err'].map((end) => join(this.folder, `${++this.programs}.${end}`));
    const outputs = files.map((file) => openSync(file, 'w'));
    // Debian's Wine has no preloader, so a heap at a random address can cover one that Windows needs.
    const child = spawn('setarch', ['--addr-no-randomize', 'wine', ...command], {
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

  async must(command: string[], env: NodeJS.ProcessEnv = {}) {
    const result = await this.start(command, env).done;
    if (result.code !== 0) throw new Error(`${command.join(' ')}: ${JSON.stringify(result)}`);
    return result.stdout;
  }

  /** With no name, it sets the key's default value. */
  async setRegistry(key: string, value: string, name?: string) {
    await this.must(['reg', 'add', key, ...(name ? ['/v', name] : ['/ve']), '/d', value, '/f']);
  }

  async close() {
    // Each ends or awaits only the server of this WINEPREFIX, and its programs.
    for (const option of ['-k', '-w'])
      await promisify(execFile)('wineserver', [option], { env: this.env }).catch(() => undefined);
    rmSync(this.folder, { recursive: true, force: true });
  }
}
