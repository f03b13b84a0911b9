import { entryProblem } from '../../../formats/problems.js';
import type { ImportRow } from '../../../formats/source.js';
import { type ImportProblem, inFile, listed } from '../../../spreadsheet/problems.js';
import { areRelated } from '../../../wifi/domains.js';
import { isEap, type Network } from '../../../wifi/network.js';
import { type Ssid, ssidLabel } from '../../../wifi/ssid.js';
import type { Supplement } from './eap.js';

/** Who gets the one password that the admin gave. */
export interface SharedLogin {
  takers: Set<ImportRow>;
  refused: Map<ImportRow, ImportProblem>;
}

/** Among unrelated servers, only those in the identity's realm get the password. */
export function shareLogin(
  rows: readonly ImportRow[],
  catalogue: ReadonlyMap<Ssid, Network>,
  { identity, password, domain: given }: Supplement,
): SharedLogin {
  const login: SharedLogin = { takers: new Set(), refused: new Map() };
  if (!password) return login;
  const lacking = rows.flatMap((row) => {
    const { entry, patch, ssid } = row;
    const domain = patch.domain ?? given ?? catalogue.get(ssid)?.eap?.domain;
    const lacks = entry && isEap(patch.security) && !(patch.identity && patch.password);
    return lacks && domain ? [{ row, domain }] : [];
  });
  const domains = [...new Set(lacking.map(({ domain }) => domain))];
  const isOneOwner = domains.every((domain) => areRelated(domain, domains[0] ?? ''));
  const realm = identity?.split('@')[1];
  const text =
    "would share one password with a server of an unrelated domain. Import each organisation's profiles with their own login, or add the network by hand.";
  for (const { row, domain } of lacking) {
    if (isOneOwner || (realm && areRelated(domain, realm))) login.takers.add(row);
    else
      login.refused.set(
        row,
        inFile(row.file, entryProblem('shared-login', row.row, row.ssid, text)),
      );
  }
  return login;
}

export function nameTakers({ takers }: SharedLogin, taken: readonly Network[]): ImportProblem[] {
  const ssids = new Set([...takers].map(({ ssid }) => ssid));
  const names = taken
    .filter(({ ssid }) => ssids.has(ssid))
    .map(({ ssid, eap }) => `"${ssidLabel(ssid)}" (${eap?.domain ?? ''})`);
  return names.length > 0
    ? [{ code: 'login-used', message: `The login that was given goes to ${listed(names)}.` }]
    : [];
}
