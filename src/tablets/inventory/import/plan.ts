import { cellProblem } from '../../../spreadsheet/problems.js';
import { nameKey, nameTaken } from '../../names.js';
import type { TabletSummary } from '../../tablet-record.js';
import type { TabletImportChange, TabletImportReport } from './tablet-import.types.js';
import type { TabletSource } from './tablet-source.js';

type Named = Pick<TabletSummary, 'serial' | 'name' | 'groups'>;
type Planned = Named & { row: number; before?: Named };

/** Works out what a file changes. Names are checked as they would be afterwards, so two can swap. */
export function planTabletImport(
  source: TabletSource,
  known: readonly Named[],
  knownGroups: readonly string[],
): Omit<TabletImportReport, 'dryRun'> {
  const errors = [...source.errors];
  const warnings = [...source.warnings];
  const bySerial = new Map(known.map((tablet) => [tablet.serial, tablet]));
  const byKey = new Map(known.map((tablet) => [nameKey(tablet.serial), tablet]));
  const planned = new Map<string, Planned>();
  for (const { row, serial, name, groups } of source.rows) {
    const before = bySerial.get(serial) ?? byKey.get(nameKey(serial));
    const after = {
      serial: before?.serial ?? serial,
      name: name === undefined ? (before?.name ?? null) : name,
      groups: groups ?? before?.groups ?? [],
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
      const text = `row ${earlier.row} has "${serial}" too, with another name or other groups. Keep one of them.`;
      errors.push(cellProblem('invalid-cell', row, 'serial', text));
    }
  }
  const tablets = [...planned.values()];
  errors.push(
    ...lostZeros(tablets, known),
    ...nameClashes(
      tablets,
      known.filter(({ serial }) => !planned.has(serial)),
    ),
  );
  for (const group of new Set(tablets.flatMap(({ groups }) => groups))) {
    if (!knownGroups.includes(group))
      warnings.push({ code: 'empty-group', message: `No network is in the group "${group}" yet.` });
  }
  const changes = tablets
    .filter((tablet) => !tablet.before || !isAlike(tablet.before, tablet))
    .map(({ before, serial, name, groups }): TabletImportChange => ({
      kind: before ? 'changed' : 'added',
      serial,
      name,
      groups,
    }));
  const added = changes.filter(({ kind }) => kind === 'added').length;
  return {
    added,
    changed: changes.length - added,
    unchanged: tablets.length - changes.length,
    changes,
    errors: errors.sort((a, b) => (a.row ?? 0) - (b.row ?? 0)),
    warnings,
  };
}

function isAlike(one: Named, other: Named): boolean {
  return one.name === other.name && one.groups.join() === other.groups.join();
}

/** A spreadsheet that takes 00123 for a number saves it as 123. */
function lostZeros(planned: Planned[], known: readonly Named[]): TabletSource['errors'] {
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

function nameClashes(planned: Planned[], untouched: Named[]): TabletSource['errors'] {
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
