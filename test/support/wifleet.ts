import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Rack } from '../virtual-tablet/index.js';

export const MAIN = fileURLToPath(new URL('../../dist/main.js', import.meta.url));
export const CAMPUS_CSV = fileURLToPath(new URL('../../examples/campus.csv', import.meta.url));

/** The environment without anything that would point wifleet at a real installation. */
export function cleanEnvironment() {
  const ours = /^(WIFLEET_|DATABASE_URL$|ADB_|ANDROID_ADB_)/;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !ours.test(name)));
}

/** Waits for a condition. The limit is only there so that a broken test ends. */
export async function until<T>(look: () => T | Promise<T>, limitMs = 120_000) {
  for (const start = performance.now(); performance.now() - start < limitMs; await sleep(25)) {
    const seen = await look();
    if (seen) return seen;
  }
  throw new Error(`Never came true: ${look.toString()}`);
}

/** The built command line, running. */
export class Program {
  stdout = '';
  stderr = '';
  readonly child;
  readonly done;

  constructor(
    args: string[],
    env: NodeJS.ProcessEnv,
    input: string | Buffer = '',
    [program, ...before] = [process.execPath],
  ) {
    this.child = spawn(program, [...before, MAIN, ...args], { env });
    this.child.stdin.on('error', () => undefined).end(input);
    this.child.stdout.setEncoding('utf8').on('data', (text) => (this.stdout += text));
    this.child.stderr.setEncoding('utf8').on('data', (text) => (this.stderr += text));
    this.done = once(this.child, 'close').then(() => this);
  }

  get code() {
    return this.child.exitCode;
  }

  get json() {
    return JSON.parse(this.stdout);
  }

  stop(signal: NodeJS.Signals = 'SIGTERM') {
    this.child.kill(signal);
    return this.done;
  }
}

/** An installation of its own: a data folder, and an adb server with virtual tablets. */
export class Site {
  /** When set, each new site keeps its data in a PostgreSQL database from here. */
  static createDatabase: (() => Promise<string>) | undefined;
  /** What runs the command line: another Node, or a shell that sets a limit first. */
  launcher = [process.execPath];
  private readonly programs: Program[] = [];

  private constructor(
    readonly folder: string,
    readonly rack: Rack,
    readonly env: NodeJS.ProcessEnv,
  ) {}

  static async create(env: NodeJS.ProcessEnv = {}) {
    const folder = mkdtempSync(join(tmpdir(), 'wifleet-test-'));
    const rack = await Rack.start();
    return new Site(folder, rack, {
      ...cleanEnvironment(),
      ...rack.env,
      WIFLEET_HOME: join(folder, 'home'),
      // So that no real adb server is ever started.
      WIFLEET_ADB: join(folder, 'no-adb'),
      DATABASE_URL: await Site.createDatabase?.(),
      ...env,
    });
  }

  file(name: string, content: string | Buffer) {
    writeFileSync(join(this.folder, name), content);
    return join(this.folder, name);
  }

  start(args: string[], options: { input?: string | Buffer; env?: NodeJS.ProcessEnv } = {}) {
    const program = new Program(
      args,
      { ...this.env, ...options.env },
      options.input,
      this.launcher,
    );
    this.programs.push(program);
    return program;
  }

  run(...args: string[]) {
    return this.start(args).done;
  }

  /** Runs a command that has to succeed. */
  async must(...args: string[]) {
    const program = await this.run(...args);
    if (program.code === 0) return program;
    throw new Error(
      `wifleet ${args.join(' ')}: ${program.code}\n${program.stdout}${program.stderr}`,
    );
  }

  /** Runs a command at the place of "$@" in a line of shell. */
  inShell(line: string, ...args: string[]) {
    const program = new Program(args, this.env, '', ['bash', '-c', line, '-', ...this.launcher]);
    this.programs.push(program);
    return program.done;
  }

  inHome(name: string) {
    return join(this.env.WIFLEET_HOME!, name);
  }

  async serve(...args: string[]) {
    const program = this.start(['serve', '--port', '0', ...args]);
    const link = await until(() => {
      if (program.code !== null) throw new Error(`serve ended: ${program.stderr}`);
      return /https?:\S+code=\S+(?=\n)/.exec(program.stdout)?.[0];
    });
    const { origin, port } = new URL(link);
    return { url: origin, link, port: Number(port), program, stop: () => program.stop() };
  }

  async close() {
    await Promise.all(this.programs.map((program) => program.stop('SIGKILL')));
    await this.rack.close();
    rmSync(this.folder, { recursive: true, force: true });
  }
}
