import { newId } from '../../common/ids.js';
import { androidHas } from '../../wifi/android-versions.js';

/** One shell word, whatever the text holds. */
export function quote(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

export function sequence(...commands: (string | false)[]): string {
  return commands.filter(Boolean).join('; ') || ':';
}

export function chain(...commands: (string | false)[]): string {
  return commands.filter(Boolean).join(' && ');
}

/** The polling schedule, as [seconds, count]. It starts slowly, because every look starts processes. */
const NAPS = [
  [0.5, 2],
  [0.25, 8],
] as const;

interface Waiting {
  /** Runs once a second, when the wait has become long. */
  meanwhile?: string;
  /** For a condition that cannot be true yet. */
  napsFirst?: boolean;
}

/** Polls on the tablet, which is far cheaper than over USB. Its status says whether it came true. */
export function waitUntil(
  condition: string,
  timeoutMs: number,
  api: number,
  { meanwhile, napsFirst = false }: Waiting = {},
): string {
  let [rounds, left] = [0, timeoutMs / 1000];
  const naps: string[] = [];
  // Android 5's `sleep` takes whole seconds only.
  for (const [seconds, count] of androidHas(api, 'toybox') ? NAPS : []) {
    const taken = Math.max(0, Math.min(count, Math.ceil(left / seconds)));
    [rounds, left] = [rounds + taken, left - taken * seconds];
    naps.push(`[ $n -le ${rounds} ] && sleep ${seconds}`);
  }
  rounds += Math.max(0, Math.ceil(left));
  const nap = [...naps, meanwhile ? `{ sleep 1; ${meanwhile}; }` : 'sleep 1'];
  const napOnce = nap.map((one) => `{ ${one}; }`).join(' || ');
  return `{ n=0; until ${napsFirst ? `[ $n != 0 ] && ${condition}` : condition} || [ $((n+=1)) -gt ${rounds} ]; do ${napOnce}; done; [ $n -le ${rounds} ]; }`;
}

export interface Section {
  bytes: Buffer;
  text: string;
  exitCode: number;
}

export type Commands<Name extends string> = Partial<Record<Name, string | false>>;
export type Parts<Name extends string> = Partial<Record<Name, Section>>;

/** Ends the section before it, and starts this one. The shell expands the name. */
export function startSection(name: string): string {
  return `echo $M $? ${name}`;
}

/** Lets one request carry the output and exit code of several commands. */
export class Sections<Name extends string> {
  private readonly marker = `part-${newId()}`;
  private tail = '';

  script(commands: Commands<Name>): string {
    const parts = (Object.entries(commands) as [Name, string | false][]).flatMap(
      ([name, command]) => (command ? [startSection(name), command] : []),
    );
    return sequence(`M=${this.marker}`, ...parts, startSection('end'));
  }

  /** The sections that start in this piece of the output. Give it every piece, in order. */
  startedIn(chunk: Buffer): (Name | 'end')[] {
    const text = this.tail + chunk.toString('latin1');
    this.tail = text.slice(Math.max(text.lastIndexOf('\n') + 1, text.length - 200));
    const starts = text.matchAll(new RegExp(`${this.marker} \\d+ (\\S+)\n`, 'g'));
    return Array.from(starts, ([, name]) => name as Name);
  }

  /** Gives the sections that ran to their end. */
  parse(output: Buffer): Parts<Name> {
    const sections: Parts<Name> = {};
    let open: { name: Name; from: number } | undefined;
    for (let at = output.indexOf(this.marker); at >= 0; at = output.indexOf(this.marker, at + 1)) {
      const lineEnd = output.indexOf('\n', at);
      if (lineEnd < 0) break;
      const [, status, name] = output.toString('latin1', at, lineEnd).split(' ');
      if (open) sections[open.name] = section(output.subarray(open.from, at), Number(status));
      open = { name: name as Name, from: lineEnd + 1 };
    }
    return sections;
  }
}

function section(bytes: Buffer, exitCode: number): Section {
  let text: string | undefined;
  return {
    bytes,
    exitCode,
    get text() {
      return (text ??= bytes.toString());
    },
  };
}
