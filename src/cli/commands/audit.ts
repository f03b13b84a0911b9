import { type Command, Option } from 'commander';
import type { RunOptions } from '../../runs/run.types.js';
import { actor, withServices } from '../context.js';
import { EXIT } from '../exit.js';
import { followRun, reportRun } from '../follow-run.js';
import { concurrencyOption, type JsonOption, jsonOption, toSelection } from '../options.js';
import type { ResultDetail } from '../print/results.js';

interface Options extends RunOptions, JsonOption, ResultDetail {
  group?: string;
  all?: boolean;
  csv?: boolean;
}

export function addAudit(program: Command): void {
  program
    .command('audit')
    .description('compare tablets with the catalogue, and change nothing')
    .argument('[id...]', 'serials, adb addresses or names')
    .option('--all', 'every attached tablet (the default)')
    .option('--group <group>', 'the tablets in this group')
    .option('--strict', 'count networks that wifleet did not put there as drift')
    .option('--own-networks', "list each tablet's own networks, which are otherwise only counted")
    .addOption(new Option('--csv', 'print the findings as CSV, without secrets').conflicts('json'))
    .addOption(concurrencyOption())
    .addOption(jsonOption())
    .action(async (ids: string[], { json, csv, group, all, ownNetworks, ...options }: Options) => {
      const selection = toSelection(ids, {
        group,
        all: all ?? (ids.length === 0 && group === undefined),
      });
      await withServices(async (services) => {
        const view = await followRun(
          services,
          await services.audit.start(selection, options, actor()),
        );
        if (csv) process.stdout.write(await services.reports.ofRun(view));
        else reportRun(view, { json, ownNetworks });
        // Every tablet matches an empty catalogue, as in the wrong data folder, and that is no success.
        const isEmpty = (await services.catalogue.current()).bySsid.size === 0;
        if (isEmpty && process.exitCode === EXIT.done) process.exitCode = EXIT.error;
      });
    });
}
