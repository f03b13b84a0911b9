import type { StoredNetwork } from './store-document.js';

/** The host names in an `altsubject_match` and a `domain_match`, which are both split by `;`. */
export function readServerNames(
  altSubjects: string,
  domains = '',
): Pick<StoredNetwork, 'serverNames'> {
  const hosts = altSubjects.split(';').map((part) => /^DNS:(.+)/.exec(part)?.[1] ?? '');
  const serverNames = [...new Set([...domains.split(';'), ...hosts])].filter(Boolean);
  return serverNames.length > 0 ? { serverNames } : {};
}
