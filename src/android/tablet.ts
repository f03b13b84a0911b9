import type { AdbLink } from '../adb/link.js';
import type { Deadlines } from '../common/deadlines.js';
import { inTurn, paced } from '../common/pacing.js';
import { OLD_CONF_PATHS, withSideFiles } from '../wifi/side-files.js';
import type { Files, StoreDocument, StoredNetwork } from '../wifi/store-document.js';
import { type Access, accessTo } from './access.js';
import type { Probe } from './probe.js';
import { rootDenied } from './shell/root.js';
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

export interface TabletChoices {
  /** Work as the shell user if there is no root. */
  withoutRoot?: boolean;
  /** Treat the conf files that Android 7 left behind as side files. */
  withOldConf?: boolean;
}

/** A probed tablet whose Android we know, and the way to run commands on it. */
export class AndroidTablet {
  readonly api: number;
  readonly access: Access;
  readonly store: WifiStore;
  readonly storePath: string;
  readonly sidePaths: readonly string[];
  private parsed: { bytes: Buffer; document: StoreDocument } | undefined;

  constructor(
    /** Replaced when the tablet is found again. */
    public link: AdbLink,
    readonly probe: Probe,
    readonly deadlines: Deadlines,
    private readonly choices: TabletChoices = {},
  ) {
    this.access = accessTo(probe, choices.withoutRoot === true);
    this.api = probe.build.api;
    this.store = storeFor(this.api);
    this.storePath = `${this.store.folder}/${this.store.fileName}`;
    const oldConfs = choices.withOldConf ? OLD_CONF_PATHS : [];
    this.sidePaths = this.store.format === 'conf' ? this.store.sidePaths : oldConfs;
  }

  /** A large store is slow to parse, and a run mostly reads the same bytes twice. */
  async parse(bytes: Buffer): Promise<StoreDocument> {
    if (!this.parsed?.bytes.equals(bytes))
      this.parsed = { bytes, document: await inTurn(() => paced(this.store.parsing(bytes))) };
    return this.parsed.document;
  }

  /** The store's networks, with what the files beside it add to them. */
  async networksIn({ bytes, sideFiles }: Files): Promise<StoredNetwork[]> {
    return withSideFiles((await this.parse(bytes)).networks, sideFiles, this.api);
  }

  over(link: AdbLink, choices: TabletChoices = {}): AndroidTablet {
    return new AndroidTablet(link, this.probe, this.deadlines, { ...this.choices, ...choices });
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
    const options = { kind: this.access.name, timeoutMs: this.timeoutFor(waitMs), onOutput };
    const { output } = await this.link
      .shell(this.access.wrap(script), options)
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
      this.access.wrap(script),
      { kind: `${this.access.name}, waiting`, timeoutMs: this.timeoutFor(waitMs) },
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
