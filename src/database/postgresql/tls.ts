import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { ConnectionOptions } from 'node:tls';
import type { ClientConfig } from 'pg';
import { systemCode, WifleetError } from '../../common/errors.js';

const MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'no-verify'];
const PARAMETERS = ['ssl', 'sslmode', 'sslrootcert', 'sslcert', 'sslkey', 'uselibpqcompat'];
/** The driver's own `?ssl=`. */
const SHORTHANDS: Record<string, string> = {
  true: 'verify-full',
  1: 'verify-full',
  false: 'disable',
  0: 'disable',
  'no-verify': 'no-verify',
};

/**
 * The ways to connect, to be tried in order, as psql would. The driver takes every sslmode for
 * verify-full: https://www.postgresql.org/docs/current/libpq-ssl.html
 */
export function waysToConnect(url: URL): ClientConfig[] {
  const setting = (name: string): string | undefined =>
    url.searchParams.get(name) ?? (process.env[`PG${name.toUpperCase()}`] || undefined);
  const root = setting('sslrootcert');
  const mode =
    url.searchParams.get('sslmode') ??
    SHORTHANDS[url.searchParams.get('ssl') ?? ''] ??
    setting('sslmode') ??
    (url.searchParams.has('sslrootcert') ? 'verify-full' : 'prefer');
  if (!MODES.includes(mode)) {
    const message = `The sslmode of DATABASE_URL is unknown. Give one of ${MODES.join(', ')}.`;
    throw new WifleetError('INVALID_SETTING', message);
  }

  const bare = new URL(url);
  for (const name of PARAMETERS) bare.searchParams.delete(name);
  const plain = { connectionString: bare.href, ssl: false };
  if (mode === 'disable') return [plain];

  const ca = root === 'system' ? undefined : readPem('sslrootcert', root ?? usersRootFile());
  const ssl: ConnectionOptions = {
    ca,
    cert: readPem('sslcert', setting('sslcert')),
    key: readPem('sslkey', setting('sslkey')),
    host: url.searchParams.get('host') ?? url.hostname.replace(/^\[|\]$/g, ''),
    rejectUnauthorized: mode.startsWith('verify') || (mode !== 'no-verify' && !!(root ?? ca)),
    // A public CA vouches for anybody, so only the admin's own can stand in for the name.
    ...(ca && mode !== 'verify-full' && { checkServerIdentity: () => undefined }),
  };
  const secure = { ...plain, ssl };
  return { allow: [plain, secure], prefer: [secure, plain] }[mode] ?? [secure];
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
