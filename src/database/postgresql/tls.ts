import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { ConnectionOptions } from 'node:tls';
import type { ClientConfig } from 'pg';
import { systemCode, type Warning, WifleetError } from '../../common/errors.js';
import { isLoopback } from '../../common/loopback.js';

const MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'no-verify'];
const PARAMETERS = ['ssl', 'sslmode', 'sslrootcert', 'sslcert', 'sslkey', 'uselibpqcompat'];
/** These never fall back to plain text. */
const TLS_ONLY_MODES = ['require', 'verify-ca', 'verify-full', 'no-verify'];
/** The driver's own `?ssl=`. It takes any other value as a demand for TLS. */
const SHORTHANDS: Record<string, string> = {
  true: 'verify-full',
  1: 'verify-full',
  false: 'disable',
  0: 'disable',
  off: 'prefer',
  no: 'prefer',
  disable: 'prefer',
  'no-verify': 'no-verify',
  'verify-ca': 'verify-ca',
  'verify-full': 'verify-full',
};

/**
 * The ways to connect, to be tried in order, as psql would. The driver takes every sslmode for
 * verify-full: https://www.postgresql.org/docs/current/libpq-ssl.html
 */
export function waysToConnect(url: URL): ClientConfig[] {
  const setting = (name: string): string | undefined =>
    url.searchParams.get(name) ?? (process.env[`PG${name.toUpperCase()}`] || undefined);
  const mode = sslMode(url.searchParams);
  if (!MODES.includes(mode)) {
    const message = `The sslmode of DATABASE_URL is unknown. Give one of ${MODES.join(', ')}.`;
    throw new WifleetError('INVALID_SETTING', message);
  }

  const bare = new URL(url);
  for (const name of PARAMETERS) bare.searchParams.delete(name);
  const plain = { connectionString: bare.href, ssl: false };
  if (mode === 'disable') return [plain];

  // The user's own root file may be for another server, so it counts only where TLS is demanded.
  const root =
    setting('sslrootcert') ?? (TLS_ONLY_MODES.includes(mode) ? usersRootFile() : undefined);
  const ca = root === 'system' ? undefined : readPem('sslrootcert', root);
  const ssl: ConnectionOptions = {
    ca,
    cert: readPem('sslcert', setting('sslcert')),
    key: readPem('sslkey', setting('sslkey')),
    host: url.searchParams.get('host') ?? url.hostname.replace(/^\[|\]$/g, ''),
    rejectUnauthorized: mode.startsWith('verify') || (mode !== 'no-verify' && root !== undefined),
    // A public CA vouches for anybody, so only the admin's own can stand in for the name.
    ...(ca && mode !== 'verify-full' && { checkServerIdentity: () => undefined }),
  };
  const secure = { ...plain, ssl };
  return { allow: [plain, secure], prefer: [secure, plain] }[mode] ?? [secure];
}

function sslMode(parameters: URLSearchParams): string {
  const ssl = parameters.get('ssl')?.toLowerCase() ?? '';
  const stated = parameters.get('sslmode') ?? SHORTHANDS[ssl];
  if (stated !== undefined) return stated;
  const inherited = process.env.PGSSLMODE || undefined;
  const demandsTls = ['ssl', 'sslrootcert', 'sslcert', 'sslkey', 'sslnegotiation'].some((name) => {
    const value = parameters.get(name);
    return name === 'sslnegotiation' ? value === 'direct' : Boolean(value);
  });
  if (!demandsTls) return inherited ?? 'prefer';
  if (inherited && TLS_ONLY_MODES.includes(inherited)) return inherited;
  return parameters.has('sslrootcert') ? 'verify-full' : 'require';
}

/** What somebody on the network could do to this connection. A socket file has no address. */
export function tlsWarnings(
  { ssl }: ClientConfig,
  serverAddress: string | undefined,
  location: string,
): Warning[] {
  if (serverAddress === undefined || isLoopback(serverAddress)) return [];
  if (typeof ssl === 'object' && ssl.rejectUnauthorized) return [];
  const cure = 'add sslmode=verify-full to DATABASE_URL, with sslrootcert if it has its own CA.';
  const unchecked = {
    code: 'DATABASE_TLS_UNCHECKED',
    message: `The certificate of ${location} is not checked, so another computer could pose as that server. To check it, ${cure}`,
  };
  const unencrypted = {
    code: 'DATABASE_UNENCRYPTED',
    message: `The connection to ${location} is not encrypted, so others on the network can read and change what it carries. Turn ssl on in the server, and ${cure}`,
  };
  return [ssl ? unchecked : unencrypted];
}

function usersRootFile(): string | undefined {
  const { APPDATA } = process.env;
  const folder = APPDATA ? join(APPDATA, 'postgresql') : join(homedir(), '.postgresql');
  return [join(folder, 'root.crt')].find((path) => existsSync(path));
}

function readPem(parameter: string, path: string | undefined): string | undefined {
  try {
    return path === undefined ? undefined : readFileSync(path, 'utf8');
  } catch (error) {
    throw new WifleetError(
      'DATABASE_UNAVAILABLE',
      `Cannot read ${path}, the ${parameter} of DATABASE_URL (${systemCode(error)}). Correct the path, or put the file there.`,
    );
  }
}
