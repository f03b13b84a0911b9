import { createPacer } from '../../common/pacing.js';
import { isRawPsk, type Network, type NetworkPatch } from '../../wifi/network.js';
import { derivePsk } from '../../wifi/psk.js';
import { applyPatch, changedFields, MIN_PASSPHRASE_BYTES } from '../../wifi/rules.js';
import { type Ssid, ssidLabel } from '../../wifi/ssid.js';
import { FIELD_NAMES } from './fields.js';
import type { ImportProblem, ImportRow, ImportSource } from './import.types.js';
import { cellProblem, listed, rowList } from './problems.js';

/** All the rows for one SSID. */
interface Claim {
  network: Network;
  rows: number[];
  disputed: string[];
  valid: boolean;
}

/** The networks that the valid rows describe, and what is wrong with the other rows. */
export async function checkRows(
  source: ImportSource,
  catalogue: ReadonlyMap<Ssid, Network>,
  group: string | undefined,
): Promise<{ networks: Network[]; errors: ImportProblem[] }> {
  const pace = createPacer();
  const fromStore = source.format === 'conf' || source.format === 'xml';
  const claims = new Map<Ssid, Claim>();
  const errors: ImportProblem[] = [];
  for (const entry of source.rows) {
    await pace();
    const { row, ssid } = entry;
    const stored = catalogue.get(ssid);
    const patch = { ...entry.patch };
    if (group) patch.groups = [...(patch.groups ?? stored?.groups ?? []), group];
    if (fromStore && stored && (await holdsKeyOf(stored, patch))) delete patch.password;
    const { network, problems } = applyPatch(ssid, stored, patch, safeName(entry, stored));
    errors.push(...problems.map(({ field, message }) => cellProblem(row, field, message)));

    const claim = claims.get(ssid) ?? { network, rows: [], disputed: [], valid: true };
    if (claim.rows.length > 0) {
      const differing = changedFields(claim.network, network).map((field) => FIELD_NAMES[field]);
      claim.disputed = [...new Set([...claim.disputed, ...differing])];
    }
    claim.rows.push(row);
    claim.valid &&= problems.length === 0 && claim.disputed.length === 0;
    claims.set(ssid, claim);
  }

  const networks: Network[] = [];
  for (const { network, rows, disputed, valid } of claims.values()) {
    await pace();
    if (valid) networks.push(network);
    if (disputed.length === 0) continue;
    const conflict = `${rowList(rows)} have the same SSID and differ in ${listed(disputed)}. Keep one, or make them agree.`;
    for (const row of rows) errors.push(cellProblem(row, 'ssid', conflict));
  }
  return { networks, errors };
}

/** In a row with swapped cells the "SSID" is the password, so one that could be is not shown. */
function safeName({ ssid, patch }: ImportRow, stored: Network | undefined): string {
  const tooShortForKey = ssid.length / 2 < MIN_PASSPHRASE_BYTES;
  const allowsShortKey = patch.security === 'wep' || patch.security === 'eap';
  return stored || (tooShortForKey && !allowsShortKey) ? `"${ssidLabel(ssid)}"` : 'this one';
}

/** A provisioned tablet holds derived keys, which must not replace the passphrases behind them. */
async function holdsKeyOf(stored: Network, { password = '' }: NetworkPatch): Promise<boolean> {
  if (stored.security !== 'wpa2' || !isRawPsk(password)) return false;
  const key = isRawPsk(stored.password)
    ? stored.password
    : await derivePsk(stored.ssid, stored.password);
  return key.toLowerCase() === password.toLowerCase();
}
