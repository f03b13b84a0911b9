/** Acts once after a burst has gone quiet, or at the ceiling if it never does. */
export class Debouncer {
  private quietTimer: NodeJS.Timeout | undefined;
  private ceilingTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly quietMs: number,
    private readonly ceilingMs: number,
    private readonly act: () => void,
  ) {}

  trigger(): void {
    const fire = (): void => {
      this.cancel();
      this.act();
    };
    clearTimeout(this.quietTimer);
    this.quietTimer = setTimeout(fire, this.quietMs);
    this.ceilingTimer ??= setTimeout(fire, this.ceilingMs);
  }

  cancel(): void {
    clearTimeout(this.quietTimer);
    clearTimeout(this.ceilingTimer);
    this.ceilingTimer = undefined;
  }
}
