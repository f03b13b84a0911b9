import type { Station } from '../adb/station.js';
import { parseRadio, readRadioScript } from '../android/read/radio.js';
import { sequence } from '../android/shell/script.js';
import { followStoreChanges } from '../android/read/store-changes.js';
import type { AndroidTablet } from '../android/tablet.js';
import { pauseFor, repeat } from '../common/poll.js';

const LONGEST_RETRY_MS = 60_000;
const LIST_FOLLOWS = 'wifleet-list-follows';

/** Listens to one attached tablet, and calls back whenever an audit could find something new. */
export class TabletMonitor {
  private readonly ending = new AbortController();
  private readonly tablet: AndroidTablet;

  constructor(
    station: Station,
    tablet: AndroidTablet,
    private readonly onChange: () => void,
  ) {
    this.tablet = tablet.over(station.link(tablet.link.attachment, this.ending.signal));
  }

  /** Resolves once it listens, so that an audit that follows leaves no gap. */
  async start(): Promise<void> {
    if (!this.tablet.access.runsAndroid) return;
    void this.pollRadio();
    if (!this.tablet.access.seesFiles) return;
    const listening = new Promise<void>((resolve) => void this.followStore(resolve));
    await Promise.race([listening, pauseFor(this.tablet.deadlines.list, this.ending.signal)]);
  }

  stop(): void {
    this.ending.abort();
  }

  private async followStore(onListening: () => void): Promise<void> {
    const { signal } = this.ending;
    for (let retryMs = 1000; !signal.aborted; retryMs = Math.min(retryMs * 2, LONGEST_RETRY_MS)) {
      const listening = retryMs === 1000 ? onListening : this.onChange;
      await followStoreChanges(this.tablet, { listening, change: this.onChange }).catch(
        () => undefined,
      );
      onListening();
      await pauseFor(retryMs, signal);
    }
  }

  private async pollRadio(): Promise<void> {
    const { link, api, access, deadlines } = this.tablet;
    // Without root the store cannot be followed, and this list is far cheaper than a dump.
    const script = sequence(
      readRadioScript(api),
      !access.seesFiles && `echo ${LIST_FOLLOWS}; cmd wifi list-networks`,
    );
    let last: string | undefined;
    await repeat(deadlines.radioPoll, link.signal, async () => {
      const { output } = await link.shell(script, { timeoutMs: deadlines.command });
      const [settings = '', list = ''] = output.toString().split(LIST_FOLLOWS);
      const radio = parseRadio(settings);
      if (!radio) return;
      const state = JSON.stringify([radio, list]);
      // The first look may come after a change that the first audit was too early for.
      if (last === undefined ? !access.seesFiles : state !== last) this.onChange();
      last = state;
    });
  }
}
