import { type Command, Option } from 'commander';
import { WifleetError } from '../../common/errors.js';
import type { ActivityView, NetworkHistory } from '../../networks/activity.service.js';
import { type HistoryFilter, readPeriod } from '../../networks/history/filter.js';
import { describeCounts, type RunView } from '../../runs/run.types.js';
import { withServices } from '../context.js';
import { type JsonOption, jsonOption, wholeNumber } from '../options.js';
import { withCure } from '../print/cures.js';
import { describeChange } from '../print/imports.js';
import { localTime, note, print, printJson, printRaw, printTable, warn } from '../print/output.js';
import { printResult } from '../print/results.js';
import type { Services } from '../services.js';
import { hexOption, ssidArgument } from './networks-set.js';

interface Options extends JsonOption {
  device?: string;
  network?: string;
  hex?: boolean;
  actor?: string;
  since?: string;
  until?: string;
  limit?: number;
  csv?: boolean;
}

const USUAL_LIMIT = 20;
const HIGHEST_LIMIT = 100_000;
const WHY_NOT_KNOWN = 'an older release did not record it, or the history limit has passed.';

export function addHistory(program: Command): void {
  program
    .command('history')
    .description('list runs and changes, or show one with its steps, results and networks')
    .argument('[id]', 'a run, or an entry such as an import')
    .option('--network <ssid>', 'who changed this network, and which run put it on which tablet')
    .addOption(hexOption())
    .option('--device <id>', 'only the runs of this tablet')
    .option('--actor <name>', 'only what this person did')
    .option('--since <date>', 'only from this day on, such as 2026-03-01')
    .option('--until <date>', 'only up to and including this day')
    .option(
      '--limit <n>',
      `how many of each to list (default: ${USUAL_LIMIT}, or all with --network or --since)`,
      wholeNumber(1, HIGHEST_LIMIT),
    )
    .addOption(
      new Option(
        '--csv',
        'print all that matches as CSV, with a row for each changed network',
      ).conflicts(['json', 'limit']),
    )
    .addOption(jsonOption())
    .action((id: string | undefined, options: Options) =>
      withServices((services) =>
        id === undefined ? showHistory(services, options) : showOne(services, id, options),
      ),
    );
}

async function showHistory(services: Services, options: Options): Promise<void> {
  const { network, hex, device, actor, json } = options;
  const filter: HistoryFilter = {
    ssid: network === undefined ? undefined : ssidArgument(network, hex),
    device: device === undefined ? undefined : (await services.devices.get(device)).id,
    actor,
    ...readPeriod(options),
  };
  if (options.csv) {
    const { historyCsv } = await import('../../runs/history-csv.js');
    printRaw(await historyCsv(services, filter));
  } else if (filter.ssid) {
    const all = await services.activity.ofNetwork(filter.ssid, filter);
    const { limit } = options;
    const history = {
      ...all,
      changes: all.changes.slice(0, limit),
      writes: all.writes.slice(0, limit),
    };
    if (json) printJson(history);
    else printNetworkHistory(history);
  } else {
    await listHistory(services, filter, options);
  }
}

async function showOne(services: Services, id: string, options: Options): Promise<void> {
  const { json, csv, network, actor, since, until } = options;
  if ([csv, network, actor, since, until].some((given) => given !== undefined)) {
    const message = 'Filters and --csv are for the whole history. Leave out the id, or them.';
    throw new WifleetError('INVALID_INPUT', message);
  }
  const entry = await services.activity.find(id);
  if (entry) return showEntry(services, entry, json);
  const run = await services.runs.get(id);
  const writes = await services.activity.writesOfRun(id);
  if (json) {
    printJson({ ...run, writes });
    return;
  }
  printRunDetail(run);
  for (const { serial, written, removed } of writes) {
    for (const ssid of written) print(`${serial}: written "${ssid}"`);
    for (const ssid of removed) print(`${serial}: removed "${ssid}"`);
  }
}

async function showEntry(services: Services, entry: ActivityView, json = false): Promise<void> {
  const networks = await services.activity.networksIn(entry.id);
  if (json) {
    printJson({ ...entry, networks });
    return;
  }
  print(`${entry.summary}, by ${entry.actor} at ${localTime(entry.at)}`);
  for (const { kind, ssid, fields } of networks) print(describeChange(kind, ssid, fields));
  if (entry.networkCount === null) note(`Its networks are not known: ${WHY_NOT_KNOWN}`);
}

function printNetworkHistory({ ssid, changes, writes, complete }: NetworkHistory): void {
  const rows = [
    ...changes.map(({ at, activity, actor, kind, fields, summary }) => ({
      at,
      cells: [activity, actor, [kind, fields.join(', ')].join(' '), summary],
    })),
    ...writes.map(({ at, run, actor, kind, serial }) => ({
      at,
      cells: [run, actor, kind === 'written' ? `put on ${serial}` : `taken off ${serial}`, ''],
    })),
  ];
  if (rows.length > 0) printNewestFirst(['id', 'who', 'what', 'part of'], rows);
  else note(`Nothing is recorded about "${ssid}" that matches.`);
  if (!complete) note(`What came before is not known: ${WHY_NOT_KNOWN}`);
}

function printNewestFirst(header: string[], rows: { at: string; cells: string[] }[]): void {
  const sorted = rows.toSorted((a, b) => Number(a.at < b.at) - Number(a.at > b.at));
  printTable(
    ['when', ...header],
    sorted.map(({ at, cells }) => [localTime(at), ...cells]),
  );
}

async function listHistory(
  services: Services,
  filter: HistoryFilter,
  { json, limit = filter.since ? HIGHEST_LIMIT : USUAL_LIMIT }: Options,
): Promise<void> {
  const query = { ...filter, offset: 0, limit };
  const { items: runs } = await services.runs.list(query);
  const activity = filter.device === undefined ? (await services.activity.list(query)).items : [];
  if (json) {
    printJson({ runs, activity });
    return;
  }

  const rows = [
    ...runs.map(({ id, startedAt, actor, kind, options, status, counts, device: only }) => {
      const what = `${kind}${only ? ` ${only}` : ''}${options.dryRun ? ' (dry run)' : ''}${status === 'finished' ? '' : `, ${status}`}`;
      return { at: startedAt, cells: [id, actor, `${what}: ${describeCounts(counts, kind)}`] };
    }),
    ...activity.map(({ id, at, actor, summary }) => ({ at, cells: [id, actor, summary] })),
  ];
  const isFiltered = Object.values(filter).some((value) => value !== undefined);
  if (rows.length > 0) printNewestFirst(['id', 'who', 'what'], rows);
  else note(isFiltered ? 'Nothing in the history matches.' : 'Nothing has happened yet.');
}

function printRunDetail(run: RunView): void {
  const { id, kind, actor, startedAt, status, counts, devices } = run;
  for (const warning of run.warnings) warn(warning);
  print(
    `Run ${id}: ${kind} by ${actor} at ${localTime(startedAt)}, ${status}: ${describeCounts(counts, kind)}`,
  );
  for (const device of devices) {
    printResult(device);
    const steps = device.steps.map(({ step, atMs }) => `${step} at ${(atMs / 1000).toFixed(1)} s`);
    if (steps.length > 0) print(`  steps: ${steps.join(', ')}`);
    for (const warning of device.warningDetails.map(withCure)) print(`  warning: ${warning}`);
  }
}
