import { WifleetError } from '../../common/errors.js';
import { createPacer } from '../../common/pacing.js';
import { placeList } from '../../formats/problems.js';
import type { ImportSource, Place } from '../../formats/source.js';
import type { ImportProblem } from '../../spreadsheet/problems.js';
import { needsPassword, type Network } from '../../wifi/network.js';
import { changedFields, groupProblem, normaliseGroups } from '../../wifi/rules.js';
import { type Ssid, ssidLabel } from '../../wifi/ssid.js';
import type { EditsBySsid } from '../edits/edits.js';
import { changesTo } from '../network-change.js';
import { derivedKeyWarnings, firstGroupWarnings } from '../warnings.js';
import { Cautions } from './cautions.js';
import { checkRows } from './check-rows.js';
import type { Supplement } from './complete/eap.js';
import { type EditMemory, editWarnings, reconcileEdits } from './keep-edits.js';
import type { ImportChange, ImportReport } from './report.js';

export interface PlanOptions extends Supplement {
  group?: string | undefined;
  replace?: boolean | undefined;
  skipInvalid?: boolean | undefined;
  keepEdits?: boolean | undefined;
  isFromTablet?: boolean | undefined;
  dryRun?: boolean | undefined;
}

export interface ImportPlan {
  /** Only the networks that are new or differ. */
  put: Network[];
  remove: Ssid[];
  /** For each network whose edits the import overtakes or catches up with: those that remain. */
  edits: EditsBySsid;
  report: ImportReport;
}

type Catalogue = ReadonlyMap<Ssid, Network>;

const NO_EDITS: EditMemory = { edits: new Map(), hash: () => '', isPartial: false };

/** What the valid rows would do to the catalogue. The other rows are in `report.errors`. */
export async function planImport(
  source: ImportSource,
  catalogue: Catalogue,
  options: PlanOptions = {},
  memory: EditMemory = NO_EDITS,
): Promise<ImportPlan> {
  const group = readGroup(options.group);
  const checked = await checkRows(source, catalogue, { ...options, group });
  const errors = checked.errors.sort(byPlace);
  const { warnings } = checked;
  if (options.replace && checked.networks.length === 0) {
    throw nothingToReplaceWith(errors, warnings);
  }
  const lacking = options.replace ? findLacking(source, catalogue, group) : undefined;
  const { keepEdits = false } = options;
  const { networks, outdatedRows, edits } = reconcileEdits(
    checked.networks,
    source.rows,
    catalogue,
    memory,
    keepEdits,
  );

  const pace = createPacer();
  const put: Network[] = [];
  const changes: ImportChange[] = [];
  const cautions = new Cautions();
  let unchanged = 0;
  let caughtUp = 0;
  for (const network of [...networks, ...(lacking?.regrouped ?? [])]) {
    await pace();
    const stored = catalogue.get(network.ssid);
    const fields = stored && changedFields(stored, network);
    if (fields?.length === 0) {
      unchanged++;
      if (edits.has(network.ssid) && !options.isFromTablet) caughtUp++;
      continue;
    }
    const ssid = ssidLabel(network.ssid);
    put.push(network);
    cautions.check(stored, network);
    if (stored && needsPassword(stored.security) && !needsPassword(network.security)) {
      const message = `"${ssid}" loses its password: it was ${stored.security}, and becomes ${network.security}. Check that the network has really changed.`;
      warnings.push({ code: 'loses-password', message });
    }
    changes.push(fields ? { kind: 'changed', ssid, fields } : { kind: 'added', ssid });
  }
  const remove = lacking?.remove ?? [];
  for (const ssid of remove) {
    await pace();
    changes.push({ kind: 'removed', ssid: ssidLabel(ssid) });
    if (memory.edits.has(ssid)) edits.set(ssid, {});
  }
  const written = changesTo(catalogue, { put, remove: [] });
  warnings.push(
    ...cautions.warnings,
    ...editWarnings(outdatedRows, keepEdits && memory.isPartial ? changes : []),
    ...firstGroupWarnings(written),
    ...(options.isFromTablet ? derivedKeyWarnings(written) : []),
    ...(lacking?.warnings ?? []),
  );

  const added = changes.filter(({ kind }) => kind === 'added').length;
  const report: ImportReport = {
    dryRun: options.dryRun ?? false,
    format: source.format,
    columns: source.columns,
    added,
    changed: put.length - added,
    unchanged,
    removed: remove.length,
    skipped: countSkipped(source, errors, options.skipInvalid ?? false) + checked.leftOut,
    changes,
    outdatedRows,
    caughtUp,
    ...(lacking && {
      replacing: { networks: lacking.among, lost: remove.length + lacking.regrouped.length },
    }),
    errors,
    warnings: warnings.sort(byPlace),
  };
  return { put, remove, edits, report };
}

function readGroup(name: string | undefined): string | undefined {
  if (name === undefined) return undefined;
  const problem = groupProblem(name);
  if (problem) throw new WifleetError('INVALID_INPUT', `The group cannot be used. ${problem}`);
  return normaliseGroups([name])[0];
}

function byPlace(a: ImportProblem, b: ImportProblem): number {
  const [one, other] = [a.file ?? '', b.file ?? ''];
  return Number(one > other) - Number(one < other) || (a.row ?? 0) - (b.row ?? 0);
}

function nothingToReplaceWith(errors: ImportProblem[], warnings: ImportProblem[]): WifleetError {
  const reason = errors[0] ?? warnings.find(({ row }) => row);
  const message = `The file has no valid network, so replacing would remove them all. ${reason?.message ?? 'Check that it is the right file.'}`;
  return new WifleetError('IMPORT_EMPTY', message, {
    errors,
    warnings,
    reason,
    cure: reason?.cure,
  });
}

interface Lacking {
  /** How many networks the list or the group has. */
  among: number;
  remove: Ssid[];
  /** Those that leave the group, and stay in another. */
  regrouped: Network[];
  warnings: ImportProblem[];
}

/** What `replace` does with the stored networks that no row names, valid or not. */
function findLacking(
  { rows, unread }: ImportSource,
  catalogue: Catalogue,
  group: string | undefined,
): Lacking {
  const named = new Set([...rows, ...unread].map(({ ssid }) => ssid));
  const replaced = [...catalogue.values()].filter(({ groups }) => !group || groups.includes(group));
  const among = replaced.length;
  const lacking = replaced.filter(({ ssid }) => !named.has(ssid));
  const nameless = unread.filter(({ ssid, isOther }) => !ssid && !isOther);
  if (nameless.length > 0 && lacking.length > 0) {
    const message = `Nothing is removed, because there is no telling which network is meant in ${placeList(nameless)}. Correct or delete that, and import again.`;
    return { among, remove: [], regrouped: [], warnings: [{ code: 'nothing-removed', message }] };
  }
  const staysElsewhere = ({ groups }: Network): boolean => Boolean(group) && groups.length > 1;
  return {
    among,
    remove: lacking.filter((network) => !staysElsewhere(network)).map(({ ssid }) => ssid),
    regrouped: lacking
      .filter(staysElsewhere)
      .map((network) => ({ ...network, groups: network.groups.filter((name) => name !== group) })),
    warnings: [],
  };
}

function countSkipped(source: ImportSource, errors: ImportProblem[], skipInvalid: boolean): number {
  const keyOf = ({ file = '', row = 0 }: Partial<Place>): string => `${row} ${file}`;
  const invalid = new Set(errors.map(keyOf));
  const leftOut = source.unread.filter((place) => !invalid.has(keyOf(place))).length;
  return leftOut + (skipInvalid ? invalid.size : 0);
}
