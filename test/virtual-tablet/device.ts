import { once, setMaxListeners } from 'node:events';
import type { Server } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Link } from './adb/link.js';
import { listen } from './adb/sockets.js';
import { Android } from './android/android.js';
import { ROOT, SHELL } from './android/disk.js';
import { WakeLocks } from './android/wake-locks.js';
import { isDebuggable, type Config, type Faults, type TabletState } from './options.js';
import { translate } from './shell/paths.js';
import { Processes } from './shell/processes.js';
import { Sandbox } from './shell/sandbox.js';
import { onRawTerminal } from './shell/terminal.js';
import { hostProgram } from './shell/toolset.js';

/** Every running tool listens to it. */
function newPower(): AbortController {
  const power = new AbortController();
  setMaxListeners(0, power.signal);
  return power;
}

/** The parts of one tablet, and its power. Tests use it through VirtualTablet. */
export class Device {
  readonly faults: Faults = {};
  readonly processes = new Processes();
  readonly link = new Link();
  readonly requests: string[] = [];
  readonly sandbox: Sandbox;
  readonly android: Android;
  readonly wakeLocks: WakeLocks;
  /** The name and arguments of each call to a modelled tool. */
  readonly commandLines: string[][] = [];
  readonly screen: ('on' | 'off')[] = [];
  reboots = 0;
  dumps = 0;
  /** Aborts when the power goes. */
  power = newPower();
  private restartedAsRoot = false;
  private restarting = Promise.resolve();
  private readonly tools: Server;
  private toolPort = 0;
  private closed = false;

  constructor(
    readonly config: Config,
    createToolServer: (device: Device) => Server,
  ) {
    this.tools = createToolServer(this);
    this.sandbox = new Sandbox(config);
    this.android = new Android(config, this.sandbox, this.faults, () => this.restartAdbd());
    this.wakeLocks = new WakeLocks(this.sandbox);
  }

  async open(): Promise<void> {
    this.toolPort = await listen(this.tools);
    this.powerOn();
  }

  get inRecovery(): boolean {
    return this.sandbox.mounted !== null;
  }

  /** The API level whose tools and adbd are running. */
  get toolApi(): number {
    return this.inRecovery ? 26 : this.config.api;
  }

  get debuggable(): boolean {
    return isDebuggable(this.config);
  }

  get adbdUid(): number {
    const restarted = this.restartedAsRoot && this.debuggable;
    return this.inRecovery || this.config.root === 'adbd' || restarted ? ROOT : SHELL;
  }

  /** Hides builtins of the host's shell that would stand in for a tool. */
  get prelude(): string {
    const noPrintf = 'printf() { echo "$0: printf: not found" >&2; return 127; }\n';
    return this.toolApi < 23 ? noPrintf : '';
  }

  spawn(command: string, uid: number, mergeOutput: boolean, terminal = false) {
    const { config, faults, sandbox } = this;
    const hasSu =
      !this.inRecovery && ['magisk', 'magisk28', 'aosp', 'deny', 'prompt'].includes(config.root);
    const extraTools = [hasSu && 'su', faults.diskFull && 'cat', faults.slowTool?.name];
    // adbd leaves its children no umask.
    const script = `umask 000\n${mergeOutput ? 'exec 2>&1\n' : ''}${this.prelude}${translate(command)}`;
    sandbox.disk.actAs(uid);
    const shell = hostProgram(config.shell);
    const [program, text] = terminal
      ? [hostProgram('bash'), onRawTerminal([shell, '-c', script, '/system/bin/sh'])]
      : [shell, script];
    return this.processes.spawn(program, text, sandbox.workingFolder(uid), {
      PATH: sandbox.searchPath(extraTools.filter((name) => typeof name === 'string')),
      // Without these two, every shim looks its user up.
      HOME: '/',
      SHELL: '/system/bin/sh',
      TABLET_PORT: String(this.toolPort),
      TABLET_UID: String(uid),
    });
  }

  setState(state: TabletState): void {
    const runsAndroid = (of: TabletState) => of !== 'recovery' && of !== 'sideload';
    const restarts = runsAndroid(state) !== runsAndroid(this.config.state);
    this.config.state = state;
    if (restarts) {
      void this.powerOff();
      this.powerOn();
    }
    this.link.reset();
  }

  restartAdbdAsRoot(): void {
    this.restartedAsRoot = true;
    this.restartAdbd();
  }

  restartAdbd(): void {
    this.restarting = this.whileUnreachable(() => undefined);
  }

  async reboot(target?: string): Promise<void> {
    this.reboots++;
    const killed = this.powerOff();
    if (target === 'recovery') this.config.state = 'recovery';
    else if (this.inRecovery) this.config.state = 'device';
    this.restarting = this.whileUnreachable(() => this.powerOn(true));
    await killed;
    await this.settled();
  }

  async settled(): Promise<void> {
    await this.restarting;
    await this.android.settled();
    await this.restarting;
  }

  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    this.link.set({ listening: false });
    await this.powerOff();
    await once(this.tools.close(), 'close');
    this.sandbox.close();
  }

  private async whileUnreachable(comeBack: () => void): Promise<void> {
    const { signal } = this.power;
    this.link.set({ listening: false });
    await sleep(this.config.radioMs, null, { signal }).catch(() => null);
    if (signal.aborted || this.closed) return;
    comeBack();
    this.link.set({ listening: true });
  }

  private powerOn(slowly = false): void {
    const recovery = this.config.state === 'recovery' || this.config.state === 'sideload';
    this.sandbox.boot(recovery);
    if (!recovery) this.android.powerOn(slowly);
    this.link.set({ listening: true });
  }

  private powerOff(): Promise<void> {
    const killed = this.processes.killAll();
    this.power.abort();
    this.power = newPower();
    this.restartedAsRoot = false;
    this.wakeLocks.clear();
    this.android.powerOff();
    return killed;
  }
}
