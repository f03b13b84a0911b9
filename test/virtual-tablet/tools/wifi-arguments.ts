export class BadArgument extends Error {}

/** BasicShellCommandHandler's way through the words that follow a command's name. */
export class Arguments {
  private position = 1;
  /** What followed an option's letter in the same word. */
  private attached?: string;

  constructor(private readonly words: string[]) {}

  /** The next word, even one that starts with a dash. */
  required(): string {
    const previous = this.words[this.position - 1];
    const word = this.attached ?? this.words[this.position++];
    this.attached = undefined;
    if (word === undefined) throw new BadArgument(`Argument expected after "${previous}"`);
    return word;
  }

  integer(): number {
    const word = this.required();
    if (!/^[-+]?\d+$/.test(word)) throw new BadArgument(`For input string: "${word}"`);
    return Number(word);
  }

  either(yes: string, no: string): boolean {
    const word = this.required();
    if (word !== yes && word !== no)
      throw new BadArgument(`Expected '${yes}' or '${no}' as next arg but got '${word}'`);
    return word === yes;
  }

  /** Options end at the first word that is none, and letters cannot be run together. */
  option(): string | undefined {
    if (this.attached !== undefined)
      throw new BadArgument(`No argument expected after "${this.words[this.position - 1]}"`);
    const word = this.words[this.position];
    if (!word?.startsWith('-')) return undefined;
    this.position++;
    if (word === '--') return undefined;
    if (word.length <= 2 || word[1] === '-') return word;
    this.attached = word.slice(2);
    return word.slice(0, 2);
  }
}
