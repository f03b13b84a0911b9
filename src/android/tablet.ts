import type { AdbLink } from '../adb/link.js';
import type { Deadlines } from '../common/deadlines.js';
import { hasCode, WifleetError } from '../common/errors.js';
import { inTurn, paced } from '../common/pacing.js';
import { withSideFiles } from '../wifi/side-files.js';
import type { SideFiles, StoreDocument, StoredNetwork } from '../wifi/store-document.js';
import type { Probe } from './probe.js';
import { asRoot, rootDenied, type RootWay } from './shell/root.js';
import { type Commands, type Parts, Sections } from './shell/script.js';
import { storeFor } from './stores/store-for.js';
import type { WifiStore } from './stores/wifi-store.js';

export interface RequestOptions<Name extends string> {
  /** How long the commands themselves may wait. */
  waitMs?: number;
  /** Called when a command starts. */
  onStart?: (name: Name) => void;
  /** When the request fails: the commands that were seen to end before that. */
  onCut?: (parts: Parts<Name>) => void;
}

/** A tablet whose Android we know, and that we have root on unless the admin chose to do without. */
export class AndroidTablet {
  readonly api: number;
  readonly inRecovery: boolean;
  /** `null`: commands run as the shell user, who cannot see the store. */
  readonly root: RootWay | null;
  readonly store: WifiStore;
  readonly storePath: string;
  private parsed: { bytes: Buffer; document: StoreDocument } | undefined;

  constructor(
    /** Replaced when the tablet is found again. */
    public link: AdbLink,
    readonly probe: Probe,
    readonly deadlines: Deadlines,
    { withoutRoot = false } = {},
  ) {
    const { root } = probe;
    const isRootless = hasCode(root, 'ROOT_MISSING', 'ROOT_DENIED', 'ROOT_UNANSWERED');
    if (root instanceof WifleetError && !(withoutRoot && isRootless)) throw root;
    this.root = root instanceof WifleetError ? null : root;
    this.api = probe.build.api;
    this.inRecovery = probe.inRecovery;
    this.store = storeFor(this.api);
    this.storePath = `${this.store.folder}/${this.store.fileName}`;
  }

  /** A large store is slow to parse, and a run mostly reads the same bytes twice. */
  async parse(bytes: Buffer): Promise<StoreDocument> {
    if (!this.parsed?.bytes.equals(bytes))
      this.parsed = { bytes, document: await inTurn(() => paced(this.store.parsing(bytes))) };
    return this.parsed.document;
  }

  /** The store's networks, with what the files beside it add to them. */
  async networksIn({
    bytes,
    sideFiles,
  }: {
    bytes: Buffer;
    sideFiles: SideFiles;
  }): Promise<StoredNetwork[]> {
    return withSideFiles((await this.parse(bytes)).networks, sideFiles, this.api);
  }

  over(link: AdbLink): AndroidTablet {
    return new AndroidTablet(link, this.probe, this.deadlines, { withoutRoot: this.root === null });
  }

  /** Runs the commands in order, in one request. A pulled cable does not stop them halfway. */
  async run<Name extends string>(
    commands: Commands<Name>,
    { waitMs = 0, onStart, onCut }: RequestOptions<NoInfer<Name>> = {},
  ): Promise<Parts<Name>> {
    const sections = new Sections<string>();
    const script = `trap "" HUP PIPE; ${sections.script({ root: ':', ...commands })}`;
    const chunks: Buffer[] = [];
    const onOutput = (chunk: Buffer): void => {
      chunks.push(chunk);
      if (onStart) for (const name of sections.startedIn(chunk)) onStart(name as Name);
    };
    const options = { kind: this.requestKind, timeoutMs: this.timeoutFor(waitMs), onOutput };
    const { output } = await this.link
      .shell(this.asOurUser(script), options)
      .catch((error: unknown) => {
        const parts = this.parseParts(sections, Buffer.concat(chunks));
        onCut?.(parts);
        throw error;
      });
    const parts = this.parseParts(sections, output);
    if (!parts.root) throw rootDenied();
    return parts;
  }

  /**
   * Runs the commands again and again, until `decide` has its answer. It is one request however long
   * it takes, because Magisk starts a Java process and shows a toast for each `su`.
   */
  async runUntil<Name extends string, Answer>(
    commands: Commands<Name>,
    waitMs: number,
    decide: (parts: Parts<Name>) => Promise<Answer | undefined>,
  ): Promise<Answer> {
    const sections = new Sections<Name>();
    const script = `while ${sections.script(commands)}; read x; do :; done`;
    let chunks: Buffer[] = [];
    const answer = await this.link.converse(
      this.asOurUser(script),
      { kind: `${this.requestKind}, waiting`, timeoutMs: this.timeoutFor(waitMs) },
      async (chunk, say) => {
        chunks.push(chunk);
        if (!sections.startedIn(chunk).includes('end')) return undefined;
        const decided = await decide(this.parseParts(sections, Buffer.concat(chunks)));
        chunks = [];
        if (decided === undefined) say('again');
        return decided;
      },
    );
    if (answer === undefined) throw rootDenied();
    return answer;
  }

  asOurUser(script: string): string {
    return asRoot(this.root ?? 'adbd', script);
  }

  private get requestKind(): string {
    return this.root ? 'root' : 'shell';
  }

  /** A wait on the tablet counts its naps, not the commands between them. */
  private timeoutFor(waitMs: number): number {
    return this.deadlines.command + this.deadlines.dump + 2 * waitMs;
  }

  private parseParts<Name extends string>(sections: Sections<Name>, output: Buffer): Parts<Name> {
    const parts = sections.parse(output);
    this.link.log?.noteExitCodes(parts);
    return parts;
  }
}
