import { hostname } from 'node:os';
import { resolve } from 'node:path';
import envPaths from 'env-paths';
import { type Deadlines, scaledDeadlines } from './deadlines.js';
import { WifleetError } from './errors.js';
import { findAdb } from './find-adb.js';

export interface StationAddress {
  name: string;
  host: string;
  port: number;
  /** How many of its tablets may be worked on at once. */
  concurrency?: number;
}

/** A download, and the hash that it must have. */
export interface PinnedFile {
  url: string;
  sha256: string;
}

type Environment = Record<string, string | undefined>;

export const LOCAL_STATION = 'local';
const DEFAULT_ADB_PORT = 5037;
const DATABASE_PATIENCE_MS = 10_000;

/** Everything that wifleet reads from the environment. */
export class Settings {
  readonly home: string;
  readonly key: string | undefined;
  readonly databaseUrl: string | undefined;
  /** How long PostgreSQL may take to accept a connection, or say nothing, in milliseconds. */
  readonly databasePatience: number;
  /** Tells this computer's station `local` from another's, where several share the database. */
  readonly hostName: string | null;
  /** The first is this machine's own adb server. */
  readonly stations: StationAddress[];
  /** Where to fetch adb, in place of Google's own address and hash. */
  readonly adbZip: Partial<PinnedFile>;
  readonly deadlines: Deadlines;
  /** Whether to tell apps on the tablet about a provisioning. */
  readonly broadcast: boolean;
  readonly #env: Environment;

  constructor(env: Environment) {
    this.#env = env;
    this.home = resolve(env.WIFLEET_HOME || envPaths('wifleet', { suffix: '' }).data);
    this.key = env.WIFLEET_KEY || undefined;
    this.databaseUrl = env.DATABASE_URL || undefined;
    this.hostName = env.WIFLEET_HOST_NAME || (this.databaseUrl ? hostname() : null);
    this.stations = readStations(env);
    this.adbZip = { url: env.WIFLEET_ADB_ZIP_URL, sha256: env.WIFLEET_ADB_ZIP_SHA256 };
    const scale = readScale(env.WIFLEET_TIMEOUT_SCALE || '1');
    this.deadlines = scaledDeadlines(scale);
    this.databasePatience = Math.ceil(DATABASE_PATIENCE_MS * scale);
    this.broadcast = /^(1|true|yes|on)$/i.test(env.WIFLEET_BROADCAST ?? '');
  }

  /** Looked for each time, because adb may be installed while the service runs. */
  get adbProgram(): string {
    return this.#env.WIFLEET_ADB || (findAdb(this.#env, this.home) ?? 'adb');
  }

  /** Where `serve` posts new problems. It is a secret, so the error does not repeat it. */
  get webhookUrl(): URL | undefined {
    const text = this.#env.WIFLEET_WEBHOOK_URL?.trim();
    if (!text) return undefined;
    const url = URL.canParse(text) ? new URL(text) : undefined;
    if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) return url;
    throw new WifleetError(
      'INVALID_SETTING',
      'WIFLEET_WEBHOOK_URL is not a web address, or has a user name in it. Copy it again from Slack or Teams, from https:// to its end, without quotes.',
    );
  }

  /** Whether an adb was named or can be found. */
  get hasAdb(): boolean {
    return Boolean(this.#env.WIFLEET_ADB || findAdb(this.#env, this.home));
  }
}

function invalid(setting: string, value: string, cure: string): WifleetError {
  return new WifleetError('INVALID_SETTING', `${setting} has "${value}". ${cure}`);
}

function readScale(value: string): number {
  const scale = Number(value);
  if (scale > 0 && scale <= 100) return scale;
  throw invalid('WIFLEET_TIMEOUT_SCALE', value, 'Give a number above 0 and up to 100, such as 2.');
}

function parseAddress(text: string): Omit<StationAddress, 'name'> | undefined {
  const [, bracketed, plain, digits] = /^(?:(?:\[(.+)\]|([^:\s]+)):)?(\d+)$/.exec(text) ?? [];
  const port = Number(digits);
  return port >= 1 && port <= 65535 ? { host: bracketed ?? plain ?? '127.0.0.1', port } : undefined;
}

function readLocalStation(env: Environment): StationAddress {
  const socket = env.ADB_SERVER_SOCKET;
  if (socket) {
    const address = socket.startsWith('tcp:') && parseAddress(socket.slice('tcp:'.length));
    if (address) return { name: LOCAL_STATION, ...address };
    throw invalid('ADB_SERVER_SOCKET', socket, 'Write it as tcp:PORT or tcp:HOST:PORT.');
  }
  const port = env.ANDROID_ADB_SERVER_PORT || String(DEFAULT_ADB_PORT);
  const host = (env.ANDROID_ADB_SERVER_ADDRESS || '127.0.0.1').replace(/^\[(.+)\]$/, '$1');
  const address = parseAddress(`[${host}]:${port}`);
  if (address) return { name: LOCAL_STATION, ...address };
  throw invalid('ANDROID_ADB_SERVER_PORT', port, 'Give a port from 1 to 65535.');
}

function readStations(env: Environment): StationAddress[] {
  const stations = [readLocalStation(env)];
  for (const entry of (env.WIFLEET_STATIONS ?? '').split(',').map((part) => part.trim())) {
    if (!entry) continue;
    const [, name, place = '', limit] = /^([\w.-]+)=(.+:\d+)(?:\/([1-9]\d*))?$/.exec(entry) ?? [];
    const address = parseAddress(place);
    if (!name || !address) {
      throw invalid('WIFLEET_STATIONS', entry, 'Write each station as name=host:port.');
    }
    const twin = stations.find(
      (other) =>
        other.name === name || (other.host === address.host && other.port === address.port),
    );
    if (twin) {
      const cure = `That repeats the name or address of station "${twin.name}". List each once.`;
      throw invalid('WIFLEET_STATIONS', entry, cure);
    }
    stations.push({ name, ...address, concurrency: limit ? Number(limit) : undefined });
  }
  return stations;
}
