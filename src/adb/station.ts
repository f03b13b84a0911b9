import { hasCode, WifleetError } from '../common/errors.js';
import { isLoopback } from '../common/loopback.js';
import { poll } from '../common/poll.js';
import { LOCAL_STATION, type Settings, type StationAddress } from '../common/settings.js';
import { adbCall, request, unreachable } from './adb-call.js';
import { type Attachment, stateProblem, toAttachments } from './attachment.js';
import { AdbLink } from './link.js';
import { startLocalServer } from './local-server.js';
import { Slots } from './slots.js';

const DEFAULT_CONCURRENCY = 32;
// Whoever stopped a running server is probably restarting it, and needs the port.
const RESTART_GRACE_MS = 5000;

/** One adb server. */
export class Station {
  private readonly slots = new Slots();
  private hasAnswered = false;
  private downSince: number | undefined;
  private starting: Promise<void> | undefined;

  constructor(
    readonly address: StationAddress,
    private readonly settings: Settings,
  ) {}

  async list(signal?: AbortSignal): Promise<Attachment[]> {
    try {
      return await this.listOnce(signal);
    } catch (error) {
      if (!hasCode(error, 'ADB_UNREACHABLE')) throw error;
      if (!this.mayStartServer()) throw error;
      this.starting ??= startLocalServer(this.settings.adbProgram, this.address.port);
      await this.starting.finally(() => (this.starting = undefined));
      return this.listOnce(signal);
    }
  }

  /** Calls back at once and at each change, until the server goes or the signal aborts. */
  async track(onChange: () => Promise<void>, signal: AbortSignal): Promise<never> {
    return adbCall(this.address, { timeoutMs: null, signal }, async (client) => {
      const connection = await client.connection();
      connection.socket.setKeepAlive(true, 10_000);
      await request(connection, 'host:track-devices');
      for (;;) {
        await connection.parser.readValue();
        await onChange();
      }
    });
  }

  link(attachment: Attachment, signal: AbortSignal): AdbLink {
    return new AdbLink(this.address, attachment, signal);
  }

  /** Bounds the tablets at work on this server: too many pushes at once reset it. */
  whenFree<T>(concurrency: number | undefined, work: () => Promise<T>): Promise<T> {
    return this.slots.run(concurrency ?? this.address.concurrency ?? DEFAULT_CONCURRENCY, work);
  }

  /** Waits for a tablet to be usable again after a replug, a reboot or a restart of the server. */
  async waitFor(
    lost: Attachment,
    timeoutMs: number,
    signal: AbortSignal,
  ): Promise<Attachment | undefined> {
    let serverAnswers = true as boolean;
    const isSame = (other: Attachment): boolean =>
      other.address === lost.address && (!lost.sharesAddress || other.place === lost.place);
    const look = async (): Promise<Attachment | undefined> => {
      const attachments = await this.list(signal).catch(() => undefined);
      serverAnswers = attachments !== undefined;
      const candidates = attachments?.filter(isSame) ?? [];
      const found = candidates.find(({ place }) => place === lost.place) ?? candidates[0];
      return found && !stateProblem(found.state) ? found : undefined;
    };
    const found = await poll(timeoutMs, look, signal);
    if (serverAnswers) return found;
    throw new WifleetError(
      'ADB_RESTARTED',
      `The adb server of station "${this.address.name}" stopped during the run and did not come back. Start it with "adb start-server", then run this again.`,
    );
  }

  private async listOnce(signal?: AbortSignal): Promise<Attachment[]> {
    const limits = { timeoutMs: this.settings.deadlines.list, signal };
    try {
      const devices = await adbCall(this.address, limits, (client) =>
        client.listDevicesWithPaths(),
      );
      this.hasAnswered = true;
      this.downSince = undefined;
      return toAttachments(this.address.name, devices);
    } catch (error) {
      throw hasCode(error, 'TIMEOUT', 'CONNECTION_LOST') ? unreachable(this.address) : error;
    }
  }

  private mayStartServer(): boolean {
    const downMs = performance.now() - (this.downSince ??= performance.now());
    const isOurs = this.address.name === LOCAL_STATION && isLoopback(this.address.host);
    return isOurs && (!this.hasAnswered || downMs > RESTART_GRACE_MS);
  }
}
