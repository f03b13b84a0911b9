/** A first-come queue in which each caller says how many may be at work when it starts. */
export class Slots {
  private working = 0;
  private readonly waiting: { limit: number; start: () => void }[] = [];

  async run<T>(limit: number, work: () => Promise<T>): Promise<T> {
    await new Promise<void>((start) => {
      this.waiting.push({ limit, start });
      this.admit();
    });
    try {
      return await work();
    } finally {
      this.working -= 1;
      this.admit();
    }
  }

  private admit(): void {
    while (this.working < (this.waiting[0]?.limit ?? 0)) {
      this.working += 1;
      this.waiting.shift()?.start();
    }
  }
}
