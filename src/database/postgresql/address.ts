import { WifleetError } from '../../common/errors.js';

export interface PostgresAddress {
  url: URL;
  /** The URL without its password and parameters. */
  location: string;
  /** Prisma's `?schema=` parameter, which the driver does not know. */
  schema: string | undefined;
}

export function parseAddress(url: string): PostgresAddress {
  const parsed = /^postgres(ql)?:\/\//i.test(url) && URL.canParse(url) && new URL(url);
  // An unescaped / ? or # in the password spills the rest of it into the parts that are printed.
  if (!parsed || parsed.hash || parsed.pathname.includes('@') || /^[^=]*@/.test(parsed.search)) {
    throw new WifleetError(
      'DATABASE_UNAVAILABLE',
      'DATABASE_URL is not a PostgreSQL URL. Write it as postgresql://user:password@host:5432/name, ' +
        'with special characters in the password percent-encoded, or unset it to use SQLite.',
    );
  }
  const { username, host, pathname, searchParams } = parsed;
  const location = `postgresql://${username && `${username}@`}${host}${pathname}`;
  return { url: parsed, location, schema: searchParams.get('schema') ?? undefined };
}
