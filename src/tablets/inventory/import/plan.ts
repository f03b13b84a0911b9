import { cellProblem, type ImportProblem, listed } from '../../../spreadsheet/problems.js';
import { nameKey, nameTaken } from '../../names.js';
import type { TabletImportChange, TabletImportReport, TabletLabels } from './report.js';
import type { TabletRow, TabletSource } from './tablet-source.js';

type Known = TabletLabels & { serial: string };
type Planned = Known & { row: number; before: Known | undefined };

/** What the valid rows would change. Names are checked as they would be afterwards, so two can swap. */
export function planTabletImport(
  source: TabletSource,
  known: readonly Known[],
  knownGroups: readonly string[],
): Omit<TabletImportReport, 'dryRun' | 'skipped'> {
  const errors = [...source.errors];
  const warnings = [...source.warnings];
  let tablets = distinctTablets(source.rows, known, { errors, warnings });
  // A row that drops out keeps its old name, which another row may have counted on getting.
  for (
    let found = [...lostZeros(tablets, known), ...nameClashes(tablets, known)];
    found.length > 0;
    found = nameClashes(tablets, known)
  ) {
    const serials = new Map(tablets.map(({ row, serial }) => [row, serial]));
    for (const error of found) errors.push({ ...error, name: serials.get(error.row ?? 0) });
    const invalid = new Set(found.map(({ row }) => row));
    tablets = tablets.filter(({ row }) => !invalid.has(row));
  }
  const changes = tablets
    .filter((tablet) => !tablet.before || !isAlike(tablet.before, tablet))
    .map(({ before, serial, ...after }): TabletImportChange =>
      before
        ? { kind: 'changed', serial, ...labelsOf(after), before: labelsOf(before) }
        : { kind: 'added', serial, ...labelsOf(after) },
    );
  const added = changes.filter(({ kind }) => kind === 'added').length;
  return {
    columns: source.columns,
    added,
    changed: changes.length - added,
    unchanged: tablets.length - changes.length,
    changes,
    errors: errors.sort((a, b) => (a.row ?? 0) - (b.row ?? 0)),
    warnings: [...clearedGroups(changes), ...warnings, ...emptyGroups(tablets, knownGroups)],
  };
}

/** Each tablet once, with what a row does not say kept as it is. One whose rows disagree is left out. */
function distinctTablets(
  rows: readonly TabletRow[],
  known: readonly Known[],
  { errors, warnings }: Pick<TabletSource, 'errors' | 'warnings'>,
): Planned[] {
  const bySerial = new Map(known.map((tablet) => [tablet.serial, tablet]));
  const byKey = new Map(known.map((tablet) => [nameKey(tablet.serial), tablet]));
  const planned = new Map<string, Planned>();
  const disputed = new Set<Planned>();
  for (const { row, serial, name, groups, note } of rows) {
    const before = bySerial.get(serial) ?? byKey.get(nameKey(serial));
    const after = {
      serial: before?.serial ?? serial,
      name: name === undefined ? (before?.name ?? null) : name,
      groups: groups ?? before?.groups ?? [],
      note: note ?? before?.note ?? '',
    };
    const key = before?.serial ?? nameKey(serial);
    const earlier = planned.get(key);
    if (!earlier) planned.set(key, { ...after, row, before });
    else if (isAlike(earlier, after)) {
      warnings.push(
        cellProblem(
          'skipped-row',
          row,
          'serial',
          `it repeats row ${earlier.row}, and counts once.`,
        ),
      );
    } else {
      const conflict = (at: number, other: number): ImportProblem => ({
        ...cellProblem(
          'conflicting-rows',
          at,
          'serial',
          `row ${other} has this serial too, and differs. Keep one of them.`,
        ),
        name: serial,
      });
      if (!disputed.has(earlier)) errors.push(conflict(earlier.row, row));
      errors.push(conflict(row, earlier.row));
      disputed.add(earlier);
    }
  }
  return [...planned.values()].filter((tablet) => !disputed.has(tablet));
}

function labelsOf({ name, groups, note }: TabletLabels): TabletLabels {
  return { name, groups, note };
}

function isAlike(one: TabletLabels, other: TabletLabels): boolean {
  return JSON.stringify(labelsOf(one)) === JSON.stringify(labelsOf(other));
}

function clearedGroups(changes: readonly TabletImportChange[]): ImportProblem[] {
  const cleared = changes.flatMap(({ serial, name, groups, before }) =>
    groups.length === 0 && before?.groups.length
      ? `"${name ?? serial}" (was in ${before.groups.join(', ')})`
      : [],
  );
  if (cleared.length === 0) return [];
  const message = `An empty groups cell takes a tablet out of its groups, so it gets every network: ${listed(cleared)}. To keep the groups, fill in the cell, or leave out the column.`;
  return [{ code: 'groups-cleared', message }];
}

function emptyGroups(tablets: readonly Planned[], knownGroups: readonly string[]): ImportProblem[] {
  return [...new Set(tablets.flatMap(({ groups }) => groups))]
    .filter((group) => !knownGroups.includes(group))
    .map((group) => ({
      code: 'empty-group',
      message: `No network is in the group "${group}" yet.`,
    }));
}

/** A spreadsheet that takes 00123 for a number saves it as 123. */
function lostZeros(planned: Planned[], known: readonly Known[]): ImportProblem[] {
  const padded = new Map(
    known
      .filter(({ serial }) => /^0\d+$/.test(serial))
      .map(({ serial }) => [serial.replace(/^0+\B/, ''), serial]),
  );
  return planned.flatMap(({ row, serial, before }) => {
    const whole = padded.get(serial);
    if (before || whole === undefined) return [];
    const text = `"${serial}" looks like tablet ${whole} without its leading zeros. Format the column as Text and type it again. If it is another tablet, audit that one first.`;
    return cellProblem('invalid-cell', row, 'serial', text);
  });
}

function nameClashes(planned: Planned[], known: readonly Known[]): ImportProblem[] {
  const touched = new Set(planned.map(({ serial }) => serial));
  const untouched = known.filter(({ serial }) => !touched.has(serial));
  const owners = new Map([...untouched, ...planned].map(({ serial }) => [nameKey(serial), serial]));
  for (const { serial, name } of untouched) if (name) owners.set(nameKey(name), serial);
  return planned.flatMap(({ row, serial, name, before }) => {
    const namesake = owners.get(nameKey(serial));
    if (!before && namesake !== serial) {
      return cellProblem(
        'invalid-cell',
        row,
        'serial',
        `"${serial}" is the name of tablet ${namesake ?? ''}. Give its serial.`,
      );
    }
    if (!name) return [];
    const owner = owners.get(nameKey(name)) ?? serial;
    owners.set(nameKey(name), owner);
    return owner === serial ? [] : cellProblem('invalid-cell', row, 'name', nameTaken(name, owner));
  });
}
