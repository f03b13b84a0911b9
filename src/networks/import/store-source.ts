import { createPacer } from '../../common/pacing.js';
import type { NetworkPatch, Security } from '../../wifi/network.js';
import { applyPatch } from '../../wifi/rules.js';
import { type Ssid, ssidLabel } from '../../wifi/ssid.js';
import type { StoredNetwork } from '../../wifi/store-document.js';
import type { ImportSource, SourceFormat } from './import.types.js';

const PRIORITIES_IGNORED =
  'Priorities were not imported, because Android raises them by itself each time someone picks a network.';

/** The entries of a tablet's store as rows. Those that the catalogue cannot hold become warnings. */
export async function sourceFromStore(
  networks: readonly StoredNetwork[],
  format: SourceFormat,
): Promise<ImportSource> {
  const pace = createPacer();
  const source: ImportSource = {
    format,
    columns: [],
    rows: [],
    unread: [],
    errors: [],
    warnings: [],
  };
  const taken = new Map<Ssid, number>();
  for (const [index, entry] of networks.entries()) {
    await pace();
    const { ssid } = entry;
    const row = index + 1;
    const name = ssid ? `Entry ${row}, "${ssidLabel(ssid)}",` : `Entry ${row}`;
    const outcome = adopt(entry, taken.get(ssid));
    if (typeof outcome === 'string') {
      source.unread.push(ssid ? { row, ssid } : { row });
      source.warnings.push({ row, message: `${name} is left out: ${outcome}` });
      continue;
    }
    taken.set(ssid, row);
    source.rows.push({ row, ssid, patch: outcome });
  }
  if (networks.length === 0) source.warnings.push({ message: 'The store holds no networks.' });
  if (networks.some(({ priority }) => priority !== 0)) {
    source.warnings.push({ message: PRIORITIES_IGNORED });
  }
  return source;
}

/** The entry as a patch, or the reason why it cannot be one. */
function adopt(entry: StoredNetwork, earlierRow: number | undefined): NetworkPatch | string {
  const { ssid, security, password, eap, defect, description } = entry;
  if (defect) return `Android would drop it (${defect}).`;
  if (!ssid) return 'it has no SSID.';
  if (security === 'other') {
    return `the catalogue cannot hold this kind of network (${description ?? 'unknown'}).`;
  }
  if (password === null) return 'the tablet keeps its password encrypted. Add it by hand.';
  if (security === 'eap' && !eap?.domain) {
    return "it does not check the server's domain against the system CAs. Add it by hand, with a domain.";
  }
  if (earlierRow)
    return `entry ${earlierRow} has the same SSID, and the catalogue holds each once.`;
  const patch = toPatch(entry, security, password);
  return applyPatch(ssid, undefined, patch, 'it').problems[0]?.message ?? patch;
}

function toPatch(
  { hidden, eap }: StoredNetwork,
  security: Security,
  password: string,
): NetworkPatch {
  if (security !== 'eap' || !eap) return { security, password, hidden };
  const { method, ...settings } = eap;
  return { security, password, hidden, eapMethod: method, ...settings };
}
