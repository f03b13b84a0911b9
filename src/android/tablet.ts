import type { AdbLink } from '../adb/link.js';
import type { Deadlines } from '../common/deadlines.js';
import { WifleetError } from '../common/errors.js';
import { inTurn, paced } from '../common/pacing.js';
import type { StoreDocument } from '../wifi/store-document.js';
import type { Probe } from './probe.js';
import { asRoot, rootDenied, type RootWay } from './root.js';
import { type Section, Sections } from './script.js';
import { storeFor } from './stores/store-for.js';
import type { WifiStore } from './stores/wifi-store.js';

interface RunOptions<Name extends string> {
  /** How long the commands themselves may wait. */
  waitMs?: number;
  /** For progress only: called when a command starts. */
  onReach?: Partial<Record<Name, () => void>>;
}

/** A tablet that we have root on, and whose Android we know. */
export class AndroidTablet {
  readonly api: number;
  readonly inRecovery: boolean;
  readonly booted: boolean;
  readonly root: RootWay;
  readonly store: WifiStore;
  readonly storePath: string;
  private parsed: { bytes: Buffer; document: StoreDocument } | undefined;

  constructor(
    /** Replaced after a reboot. */
    public link: AdbLink,
    readonly probe: Probe,
    readonly deadlines: Deadlines,
  ) {
    if (probe.root instanceof WifleetError) throw probe.root;
    this.api = probe.build.api;
    this.inRecovery = probe.inRecovery;
    this.booted = probe.build.booted;
    this.root = probe.root;
    this.store = storeFor(this.api);
    this.storePath = `${this.store.folder}/${this.store.fileName}`;
  }

  /** A large store is slow to parse, and a run mostly reads the same bytes twice. */
  async parse(bytes: Buffer): Promise<StoreDocument> {
    if (!this.parsed?.bytes.equals(bytes))
      this.parsed = { bytes, document: await inTurn(() => paced(this.store.parsing(bytes))) };
    return this.parsed.document;
  }

  over(link: AdbLink): AndroidTablet {
    return new AndroidTablet(link, this.probe, this.deadlines);
  }

  /**
   * Runs the commands in order, as root, in one request. A pulled cable does not stop them halfway.
   */
  async run<Name extends string>(
    commands: Partial<Record<Name, string | false>>,
    { waitMs = 0, onReach = {} }: RunOptions<NoInfer<Name>> = {},
  ): Promise<Partial<Record<Name, Section>>> {
    const sections = new Sections<string>();
    const script = `trap "" HUP PIPE; ${sections.script({ root: ':', ...commands })}`;
    // A wait on the tablet counts its naps, not the commands between them.
    const timeoutMs = this.deadlines.command + 2 * waitMs;
    const onOutput = (chunk: Buffer): void => {
      for (const [name, callback] of Object.entries<(() => void) | undefined>(onReach)) {
        if (sections.startsIn(chunk, name)) callback?.();
      }
    };
    const { output } = await this.link.shell(asRoot(this.root, script), { timeoutMs, onOutput });
    const results = sections.parse(output);
    if (!results.root) throw rootDenied();
    return results;
  }
}
