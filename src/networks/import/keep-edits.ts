import type { ImportRow } from '../../formats/source.js';
import { type ImportProblem, listed } from '../../spreadsheet/problems.js';
import type { Network } from '../../wifi/network.js';
import { type Ssid, ssidLabel } from '../../wifi/ssid.js';
import { type Edits, type EditsBySsid, type FieldHasher, withoutEditsOf } from '../edits/edits.js';
import { differingFields, withFieldsOf } from '../fields.js';
import type { ImportChange, OutdatedRow } from './report.js';

/** The edits that were made since the last import, and how to tell a cell that is as it was then. */
export interface EditMemory {
  edits: EditsBySsid;
  hash: FieldHasher;
  /** An older release made edits too, and did not record them. */
  isPartial: boolean;
}

export interface Reconciled {
  networks: Network[];
  outdatedRows: OutdatedRow[];
  edits: Map<Ssid, Edits>;
}

/**
 * Finds the cells that still say what they said at the last import, though the network has been
 * edited since. With `keepEdits` the edit stays. A cell that has changed always wins.
 */
export function reconcileEdits(
  networks: readonly Network[],
  rows: readonly ImportRow[],
  catalogue: ReadonlyMap<Ssid, Network>,
  { edits, hash }: EditMemory,
  keepEdits: boolean,
): Reconciled {
  const reconciled: Reconciled = { networks: [], outdatedRows: [], edits: new Map() };
  const rowOf = new Map(rows.filter(({ ssid }) => edits.has(ssid)).map((row) => [row.ssid, row]));
  for (const imported of networks) {
    const { ssid } = imported;
    const [stored, edited, row] = [catalogue.get(ssid), edits.get(ssid), rowOf.get(ssid)];
    if (!stored || !edited || !row) {
      reconciled.networks.push(imported);
      if (edited) reconciled.edits.set(ssid, {});
      continue;
    }
    const differing = differingFields(stored, imported);
    const unchangedCells = differing.filter(
      (field) =>
        edited[field]?.imported === hash(imported, field) &&
        // Without a cell, the group is one that the admin has just asked for.
        (field !== 'groups' || row.patch.groups !== undefined),
    );
    const withEdits = withFieldsOf(imported, stored, unchangedCells);
    const outdated = differingFields(imported, withEdits);
    reconciled.networks.push(keepEdits ? withEdits : imported);

    const remaining = withoutEditsOf(edited, (field) => {
      if (keepEdits && outdated.includes(field)) return false;
      return differing.includes(field) || row.patch[field] !== undefined;
    });
    if (Object.keys(remaining).length < Object.keys(edited).length)
      reconciled.edits.set(ssid, remaining);

    const [latest] = outdated
      .flatMap((field) => edited[field] ?? [])
      .sort((a, b) => (a.at < b.at ? 1 : -1));
    if (!latest) continue;
    reconciled.outdatedRows.push({
      ssid: ssidLabel(ssid),
      ...(row.file !== undefined && { file: row.file }),
      row: row.row,
      fields: outdated,
      editedAt: latest.at,
      editedBy: latest.actor,
      kept: keepEdits,
    });
  }
  return reconciled;
}

/** `unchecked` are the changes that may overwrite an edit of which nothing is known. */
export function editWarnings(
  outdatedRows: readonly OutdatedRow[],
  unchecked: readonly ImportChange[],
): ImportProblem[] {
  const names = (networks: readonly { ssid: string }[]): string =>
    listed(networks.map(({ ssid }) => `"${ssid}"`));
  const warnings: ImportProblem[] = [];
  const overwritten = outdatedRows.filter(({ kept }) => !kept);
  if (overwritten.length > 0) {
    const message = `${names(overwritten)}: This import repeats what the last one said, and so overwrites a newer edit.`;
    warnings.push({ code: 'edit-overwritten', message, cure: { code: 'keep-edits' } });
  }
  const changed = unchecked.filter(({ kind }) => kind === 'changed');
  if (changed.length > 0) {
    const message = `${names(changed)}: It is not known whether this overwrites an edit that was made with an older release of wifleet. Check these changes.`;
    warnings.push({ code: 'edits-not-known', message });
  }
  return warnings;
}
