import { createPacer } from '../../common/pacing.js';
import { FIELD_NAMES } from '../../formats/fields.js';
import { entryProblem, placeList } from '../../formats/problems.js';
import type { ImportRow, ImportSource } from '../../formats/source.js';
import { cellProblem, type ImportProblem, inFile, listed } from '../../spreadsheet/problems.js';
import { isEap, needsPassword, type Network, type Security } from '../../wifi/network.js';
import { applyPatch, changedFields } from '../../wifi/rules.js';
import type { Ssid } from '../../wifi/ssid.js';
import type { Supplement } from './complete/eap.js';
import { checkGivenDomain, completeEntry, unusedSupplement } from './complete/entry.js';
import { nameTakers, shareLogin } from './complete/shared-login.js';
import { RowNames } from './row-names.js';

export interface CheckedRows {
  networks: Network[];
  errors: ImportProblem[];
  warnings: ImportProblem[];
  /** How many entries are skipped with a warning. */
  leftOut: number;
}

/** All the rows for one SSID. */
interface Claim {
  network: Network;
  rows: ImportRow[];
  disputed: string[];
  valid: boolean;
}

type Options = Supplement & { group?: string | undefined };

/** An access point may offer both of a pair, and every Android can join the older. */
export const OLDER_TWIN: Partial<Record<Security, Security>> = {
  wpa3: 'wpa2',
  owe: 'open',
  'eap-wpa3': 'eap',
};

/** The networks that the valid rows describe, and all that is wrong with the source. */
export async function checkRows(
  source: ImportSource,
  catalogue: ReadonlyMap<Ssid, Network>,
  options: Options,
): Promise<CheckedRows> {
  const pace = createPacer();
  checkGivenDomain(options);
  const names = new RowNames(source, catalogue);
  const checked: CheckedRows = {
    networks: [],
    errors: source.errors.map((error) => names.named(error)),
    warnings: source.warnings.map((warning) =>
      warning.code === 'left-out' ? names.named(warning) : warning,
    ),
    leftOut: 0,
  };
  const secured = securedSsids(source);
  const claims = new Map<Ssid, Claim>();
  const login = shareLogin(source.rows, catalogue, options);
  for (const row of source.rows) {
    await pace();
    const refusal = login.refused.get(row);
    if (refusal) {
      checked.errors.push(refusal);
      continue;
    }
    const stored = catalogue.get(row.ssid);
    const outcome = row.entry
      ? await completeEntry(row, stored, options, secured.has(row.ssid))
      : { patch: row.patch, warnings: [] };
    checked.warnings.push(...outcome.warnings.map((problem) => inFile(row.file, problem)));
    if (!outcome.patch) {
      checked.leftOut++;
      continue;
    }
    const patch = { ...outcome.patch };
    if (options.group) patch.groups = [...(patch.groups ?? stored?.groups ?? []), options.group];
    const name = names.safeName(row, patch.security === 'wep' || isEap(patch.security));
    const { network, problems } = applyPatch(
      row.ssid,
      stored,
      patch,
      name ? `"${name}"` : 'this one',
    );
    for (const { field, message } of problems) {
      const problem = cellProblem('invalid-network', row.row, FIELD_NAMES[field], message);
      checked.errors.push(inFile(row.file, { ...problem, ...(name && { name }) }));
    }
    const claim = claims.get(row.ssid) ?? { network, rows: [], disputed: [], valid: true };
    join(claim, row, network);
    claim.valid &&= problems.length === 0 && claim.disputed.length === 0;
    claims.set(row.ssid, claim);
  }

  for (const { network, rows, disputed, valid } of claims.values()) {
    await pace();
    if (valid) checked.networks.push(network);
    if (disputed.length === 0) continue;
    const conflict = `${placeList(rows)} have the same SSID and differ in ${listed(disputed)}. Keep one, or make them agree.`;
    for (const { file, row, ssid, entry } of rows) {
      await pace();
      const problem = entry
        ? entryProblem('conflicting-rows', row, ssid, `is in doubt: ${conflict}`)
        : cellProblem('conflicting-rows', row, 'ssid', conflict);
      checked.errors.push(names.named(inFile(file, problem)));
    }
  }
  checked.warnings.push(...unusedSupplement(source.rows, options));
  if (source.rows.length > 1) checked.warnings.push(...nameTakers(login, checked.networks));
  return checked;
}

function securedSsids({ rows, unread }: ImportSource): Set<Ssid | undefined> {
  const secured = [
    ...rows.filter(({ patch }) => needsPassword(patch.security ?? 'wpa2')),
    ...unread.filter(({ isSecured }) => isSecured),
  ];
  return new Set(secured.map(({ ssid }) => ssid));
}

function join(claim: Claim, row: ImportRow, network: Network): void {
  if (claim.rows.push(row) === 1) return;
  const [one, other] = [claim.network.security, network.security];
  const areTwins = OLDER_TWIN[one] === other || OLDER_TWIN[other] === one;
  const differing = changedFields(claim.network, network)
    .filter((field) => field !== 'security' || !areTwins)
    .map((field) => FIELD_NAMES[field]);
  claim.disputed = [...new Set([...claim.disputed, ...differing])];
  if (OLDER_TWIN[one] === other) claim.network = network;
}
