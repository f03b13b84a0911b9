import { logDecision } from '../common/debug-log.js';
import { hasCode, WifleetError } from '../common/errors.js';
import { isLoopback } from '../common/loopback.js';
import { poll } from '../common/poll.js';
import { LOCAL_STATION, type Settings, type StationAddress } from '../common/settings.js';
import { adbCall, request, unreachable } from './adb-call.js';
import { type Attachment, isHandshakeState, toAttachments } from './attachment.js';
import { DuplicateLinks } from './duplicate-links.js';
import { finderOf, type Recognise } from './find-again.js';
import { AdbLink } from './link.js';
import { parseListing } from './listing.js';
import { startLocalServer } from './local-server.js';
import { withDebugLog } from './request-log.js';
import { Slots } from './slots.js';

const DEFAULT_CONCURRENCY = 32;
// Whoever stopped a running server is probably restarting it, and needs the port.
const RESTART_GRACE_MS = 5000;

/** One adb server. */
export class Station {
  /** Its name, and whose it is if it is a `local` one. */
  readonly identity: Pick<Attachment, 'host' | 'station'>;
  private readonly slots = new Slots();
  private readonly duplicates: DuplicateLinks;
  /** When each device that is in a state of the handshake was first seen in one. */
  private handshakes = new Map<string, number>();
  private hasAnswered = false;
  private downSince: number | undefined;
  private starting: Promise<WifleetError | undefined> | undefined;

  constructor(
    readonly address: StationAddress,
    private readonly settings: Settings,
  ) {
    const host = address.name === LOCAL_STATION ? settings.hostName : null;
    this.identity = { host, station: address.name };
    this.duplicates = new DuplicateLinks(settings.deadlines.handshake);
  }

  /** As `list`, but a tablet that adb reaches by several links is there once. */
  async listTablets(signal: AbortSignal): Promise<Attachment[]> {
    return this.duplicates.merge(await this.list(signal), (one) => this.link(one, signal));
  }

  /** Whether its state may still be that of a tablet that has only just been plugged in. */
  isInHandshake(attachment: Attachment): boolean {
    const since = this.handshakes.get(handshakeKey(attachment)) ?? -Infinity;
    return performance.now() - since < this.settings.deadlines.handshake;
  }

  async list(signal?: AbortSignal): Promise<Attachment[]> {
    try {
      return await this.listOnce(signal);
    } catch (error) {
      if (!hasCode(error, 'ADB_UNREACHABLE')) throw error;
      if (!this.mayStartServer()) throw error;
      this.starting ??= startLocalServer(this.settings.adbProgram, this.address.port);
      const startFailure = await this.starting.finally(() => (this.starting = undefined));
      // A start also fails when another program has just started the server, so look first.
      return this.listOnce(signal).catch((listFailure: unknown) => {
        throw startFailure ?? listFailure;
      });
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
    return new AdbLink(this.address, attachment, signal, () => this.list(signal));
  }

  /** Bounds the tablets at work on this server: too many pushes at once reset it. */
  whenFree<T>(concurrency: number | undefined, work: () => Promise<T>): Promise<T> {
    return this.slots.run(concurrency ?? this.address.concurrency ?? DEFAULT_CONCURRENCY, work);
  }

  /** The version of adb's protocol that the server speaks, such as 41. */
  async version(): Promise<number> {
    return Number.parseInt(await this.query('host:version'), 16);
  }

  /**
   * Waits for a tablet to be usable again after a replug, a reboot or a restart of the server.
   * `recognise` is asked only about tablets that have the same serial and no port.
   */
  async waitFor(
    lost: Attachment,
    timeoutMs: number,
    signal: AbortSignal,
    recognise?: Recognise<AdbLink>,
  ): Promise<Attachment | undefined> {
    let serverAnswers = true as boolean;
    const find = finderOf(lost, recognise && ((one) => recognise(this.link(one, signal))));
    const look = async (): Promise<Attachment | undefined> => {
      const attachments = await this.list(signal).catch(() => undefined);
      serverAnswers = attachments !== undefined;
      return find(attachments ?? []);
    };
    const found = await poll(timeoutMs, look, signal);
    logDecision('reconnect', { tablet: lost.place, foundAt: found?.place ?? null, serverAnswers });
    if (serverAnswers) return found;
    throw new WifleetError(
      'ADB_RESTARTED',
      `The adb server of station "${this.address.name}" stopped during the run and did not come back.`,
      { cure: { code: 'start-adb' } },
    );
  }

  private async listOnce(signal?: AbortSignal): Promise<Attachment[]> {
    const devices = parseListing(await this.query('host:devices-l', signal));
    this.hasAnswered = true;
    this.downSince = undefined;
    const attachments = toAttachments(this.identity, devices);
    const keys = attachments.filter(({ state }) => isHandshakeState(state)).map(handshakeKey);
    this.handshakes = new Map(
      keys.map((key) => [key, this.handshakes.get(key) ?? performance.now()]),
    );
    return attachments;
  }

  private async query(service: string, signal?: AbortSignal): Promise<string> {
    const limits = { timeoutMs: this.settings.deadlines.list, signal };
    try {
      return await withDebugLog(
        'server',
        { station: this.address.name },
        { request: service },
        () =>
          adbCall(this.address, limits, async (client) => {
            const connection = await client.connection();
            await request(connection, service);
            return (await connection.parser.readValue()).toString();
          }),
      );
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

function handshakeKey({ address, usbPath, transportId }: Attachment): string {
  return JSON.stringify([address, usbPath, transportId]);
}
