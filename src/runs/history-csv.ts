import { createPacer } from '../common/pacing.js';
import type { Page, PageRequest } from '../common/page.js';
import type { ActivityService } from '../networks/activity.service.js';
import type { HistoryFilter } from '../networks/history/filter.js';
import { reportLines, reportToCsv } from '../spreadsheet/report-csv.js';
import type { Ssid } from '../wifi/ssid.js';
import { describeCounts, type RunSummary } from './run.types.js';
import type { RunsService } from './runs.service.js';

interface History {
  activity: ActivityService;
  runs: RunsService;
}

const COLUMNS = [
  'when',
  'who',
  'action',
  'network',
  'change',
  'fields',
  'tablet',
  'id',
  'summary',
] as const;

type Row = Partial<Record<(typeof COLUMNS)[number], string>> & { when: string };

const PAGE_SIZE = 500;

/** Newest first: a row for each network that an entry changed, and one for any other entry or run. */
export async function historyCsv(history: History, filter: HistoryFilter): Promise<Buffer> {
  const { ssid } = filter;
  const rows = await (ssid ? networkRows(history, ssid, filter) : allRows(history, filter));
  rows.sort((a, b) => Number(a.when < b.when) - Number(a.when > b.when));
  const parts = [reportToCsv([...COLUMNS], [])];
  const pace = createPacer();
  for (let from = 0; from < rows.length; from += PAGE_SIZE) {
    const page = rows.slice(from, from + PAGE_SIZE);
    parts.push(reportLines(page.map((row) => COLUMNS.map((column) => row[column] ?? ''))));
    await pace();
  }
  return Buffer.concat(parts);
}

async function networkRows(
  { activity }: History,
  ssid: Ssid,
  filter: HistoryFilter,
): Promise<Row[]> {
  const { ssid: network, changes, writes } = await activity.ofNetwork(ssid, filter);
  return [
    ...changes.map(({ at, actor, action, kind, fields, activity: id, summary }) => ({
      when: at,
      who: actor,
      action,
      id,
      summary,
      network,
      change: kind,
      fields: fields.join(', '),
    })),
    ...writes.map(({ at, actor, run, serial, kind }) => ({
      when: at,
      who: actor,
      action: 'run',
      id: run,
      network,
      change: kind,
      tablet: serial,
    })),
  ];
}

async function allRows({ activity, runs }: History, filter: HistoryFilter): Promise<Row[]> {
  const rows: Row[] = [];
  for await (const run of everyItem((page) => runs.list({ ...filter, ...page })))
    rows.push(runRow(run));
  if (filter.device !== undefined) return rows;
  for await (const entry of everyItem((page) => activity.list({ ...filter, ...page }))) {
    const { id, at, actor, action, summary, networkCount } = entry;
    const row = { when: at, who: actor, action, id, summary };
    if (!networkCount) {
      rows.push({ ...row, change: networkCount === null ? 'not known' : '' });
      continue;
    }
    for (const { ssid, kind, fields } of await activity.networksIn(id))
      rows.push({ ...row, network: ssid, change: kind, fields: fields.join(', ') });
  }
  return rows;
}

function runRow({ id, startedAt, actor, kind, options, counts, device }: RunSummary): Row {
  const summary = `${options.dryRun ? 'Dry run: ' : ''}${describeCounts(counts, kind)}`;
  return { when: startedAt, who: actor, action: kind, tablet: device ?? '', id, summary };
}

/** An entry that is made meanwhile shifts the pages, so one that comes again is passed over. */
async function* everyItem<Item extends { id: string }>(
  list: (page: PageRequest) => Promise<Page<Item>>,
): AsyncGenerator<Item> {
  const seen = new Set<string>();
  for (let offset = 0; ; offset += PAGE_SIZE) {
    const { items } = await list({ offset, limit: PAGE_SIZE });
    yield* items.filter(({ id }) => !seen.has(id));
    for (const { id } of items) seen.add(id);
    if (items.length < PAGE_SIZE) return;
  }
}
