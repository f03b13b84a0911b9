import { systemCode } from '../../common/errors.js';
import { DatabaseFault } from '../fault.js';

export const NO_TLS = 'The server does not support SSL connections';
const CERTIFICATE_FAULTS = /CERT|UNABLE_TO_VERIFY|INVALID_CA/;

const BAD_LOGIN = 'refused the user name or password. Correct them in DATABASE_URL.';

// https://www.postgresql.org/docs/current/errcodes-appendix.html
const TROUBLES: Record<string, string> = {
  '25006': 'is read-only. Point DATABASE_URL at the primary server.',
  '28000': "does not let this user in. Check DATABASE_URL and the server's pg_hba.conf.",
  '28P01': BAD_LOGIN,
  '3D000': 'does not exist. Create it with createdb, or correct its name in DATABASE_URL.',
  '3F000': 'lacks the schema that DATABASE_URL names. Create it, or remove the parameter.',
  '42501': 'denies this user a privilege. Make the user the owner of the database.',
  '53100': 'is on a full disk. Free some space on its server.',
  '53300': 'has too many connections. Close some, or raise max_connections.',
  ERR_TLS_CERT_ALTNAME_INVALID:
    'has a certificate for another name. Put that name in DATABASE_URL, or use sslmode=verify-ca.',
  CERT_HAS_EXPIRED: 'has a certificate that has expired. Renew it on the server.',
};

/** Built from the error's code alone, because a driver's message can quote the URL. */
export function toFault(error: unknown, location: string): DatabaseFault {
  const code = systemCode(error);
  if (code === 'XX001' || code === 'XX002') {
    const message = `The database ${location} is corrupt (${code}). Restore it from a dump, and check its server's disk.`;
    return new DatabaseFault('DATABASE_DAMAGED', message);
  }
  const trouble = troubleOf(code, error instanceof Error ? error.message : '');
  return new DatabaseFault('DATABASE_UNAVAILABLE', `The database ${location} ${trouble}`);
}

function troubleOf(code: string | undefined, message: string): string {
  if (message.startsWith('SASL')) return BAD_LOGIN;
  if (message === NO_TLS)
    return 'does not offer TLS, which sslmode in DATABASE_URL demands. Turn ssl on in the server, or use sslmode=prefer.';
  const known = TROUBLES[code ?? ''];
  if (known) return known;
  if (code && CERTIFICATE_FAULTS.test(code))
    return `has a certificate that is not trusted (${code}). Name its CA's file with sslrootcert in DATABASE_URL.`;
  if (code && /^ERR_O?SSL/.test(code))
    return `refused the TLS connection (${code}). Check sslcert and sslkey in DATABASE_URL.`;
  return (
    `cannot be reached (${code ?? 'no answer'}). Check that PostgreSQL is running, ` +
    'and the host, port and sslmode in DATABASE_URL.'
  );
}
