import { systemCode, WifleetError } from '../../common/errors.js';

const BAD_LOGIN = 'refused the user name or password. Correct them in DATABASE_URL.';

// https://www.postgresql.org/docs/current/errcodes-appendix.html
const TROUBLES: Record<string, string> = {
  '25006': 'is read-only. Point DATABASE_URL at the primary server.',
  '28000': "does not let this user in. Check DATABASE_URL and the server's pg_hba.conf.",
  '28P01': BAD_LOGIN,
  '3D000': 'does not exist. Create it with createdb, or correct its name in DATABASE_URL.',
  '3F000': 'lacks the schema that DATABASE_URL names. Create it, or remove the parameter.',
  '42501': 'denies this user a privilege. Make the user the owner of the database.',
  '42P07': "holds another program's tables. Give wifleet a database of its own.",
  '53100': 'is on a full disk. Free some space on its server.',
  '53300': 'has too many connections. Close some, or raise max_connections.',
};

/** Built from the error's code alone, because a driver's message can quote the URL. */
export function unavailable(error: unknown, location: string): WifleetError {
  const code = systemCode(error);
  const lacksPassword = error instanceof Error && error.message.startsWith('SASL');
  const trouble =
    (lacksPassword ? BAD_LOGIN : TROUBLES[code ?? '']) ??
    `cannot be reached (${code ?? 'no answer'}). Check that PostgreSQL is running, ` +
      'and the host, port and sslmode in DATABASE_URL.';
  return new WifleetError('DATABASE_UNAVAILABLE', `The database ${location} ${trouble}`);
}
