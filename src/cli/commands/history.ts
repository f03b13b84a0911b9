import type { Command } from 'commander';
import type { RunView } from '../../runs/run.types.js';
import { withServices } from '../context.js';
import { type JsonOption, jsonOption, wholeNumber } from '../options.js';
import { localTime, note, print, printJson, printTable, warn } from '../print/output.js';
import { describeCounts, printResult } from '../print/results.js';
import type { Services } from '../services.js';

interface Options extends JsonOption {
  device?: string;
  limit: number;
}

export function addHistory(program: Command): void {
  program
    .command('history')
    .description("list runs and changes, or show one run's steps and results")
    .argument('[run]')
    .option('--device <id>', 'only the runs of this tablet')
    .option('--limit <n>', 'how many of each to list', wholeNumber(1, 100_000), 20)
    .addOption(jsonOption())
    .action((id: string | undefined, options: Options) =>
      withServices(async (services) => {
        if (id === undefined) return listHistory(services, options);
        const run = await services.runs.get(id);
        if (options.json) printJson(run);
        else printRunDetail(run);
      }),
    );
}

async function listHistory(services: Services, { json, limit, device }: Options): Promise<void> {
  const page = { offset: 0, limit };
  const serial = device === undefined ? undefined : (await services.devices.get(device)).id;
  const { items: runs } = await services.runs.list({ ...page, device: serial });
  const activity = serial === undefined ? (await services.activity.list(page)).items : [];
  if (json) {
    printJson({ runs, activity });
    return;
  }

  const rows = [
    ...runs.map(({ id, startedAt, actor, kind, options, status, counts, device: only }) => {
      const what = `${kind}${only ? ` ${only}` : ''}${options.dryRun ? ' (dry run)' : ''}${status === 'finished' ? '' : `, ${status}`}`;
      return { at: startedAt, cells: [id, actor, `${what}: ${describeCounts(counts)}`] };
    }),
    ...activity.map(({ at, actor, summary }) => ({ at, cells: ['', actor, summary] })),
  ].sort((a, b) => (a.at < b.at ? 1 : -1));
  if (rows.length === 0) {
    note('Nothing has happened yet.');
    return;
  }
  printTable(
    ['when', 'run', 'who', 'what'],
    rows.map(({ at, cells }) => [localTime(at), ...cells]),
  );
}

function printRunDetail(run: RunView): void {
  const { id, kind, actor, startedAt, status, counts, devices } = run;
  for (const warning of run.warnings) warn(warning);
  print(
    `Run ${id}: ${kind} by ${actor} at ${localTime(startedAt)}, ${status}: ${describeCounts(counts)}`,
  );
  for (const device of devices) {
    printResult(device);
    const steps = device.steps.map(({ step, atMs }) => `${step} at ${(atMs / 1000).toFixed(1)} s`);
    if (steps.length > 0) print(`  steps: ${steps.join(', ')}`);
    for (const warning of device.warnings) print(`  warning: ${warning}`);
  }
}
