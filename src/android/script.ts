import { newId } from '../common/ids.js';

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

/** Polls on the tablet, which is far cheaper than over USB. Its status says whether it came true. */
export function waitUntil(condition: string, timeoutMs: number, api: number): string {
  // Android 5's `sleep` takes whole seconds only. Little happens within the first second, and every
  // look starts processes, so the first two naps are long.
  const [nap, rounds] =
    api < 23
      ? ['sleep 1', Math.ceil(timeoutMs / 1000)]
      : [
          '[ $n -le 2 ] && sleep 0.5 || sleep 0.125 || sleep 1',
          2 + Math.ceil(Math.max(0, timeoutMs - 1000) / 125),
        ];
  return `{ n=0; until ${condition} || [ $((n+=1)) -gt ${rounds} ]; do ${nap}; done; [ $n -le ${rounds} ]; }`;
}

export interface Section {
  bytes: Buffer;
  text: string;
  exitCode: number;
}

/** Lets one request carry the output and exit code of several commands. */
export class Sections<Name extends string> {
  private readonly marker = `part-${newId()}`;

  /** Ends the section before it, and starts this one. */
  start(name: Name | 'end'): string {
    return `echo ${this.marker} $? ${name}`;
  }

  script(commands: Partial<Record<Name, string | false>>): string {
    const parts = (Object.entries(commands) as [Name, string | false][]).flatMap(
      ([name, command]) => (command ? [this.start(name), command] : []),
    );
    return sequence(...parts, this.start('end'));
  }

  startsIn(chunk: Buffer, name: Name): boolean {
    return new RegExp(`${this.marker} \\d+ ${name}\n`).test(chunk.toString('latin1'));
  }

  /** Gives the sections that ran to their end. */
  parse(output: Buffer): Partial<Record<Name, Section>> {
    const sections: Partial<Record<Name, Section>> = {};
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
  return {
    bytes,
    exitCode,
    get text() {
      return bytes.toString();
    },
  };
}
