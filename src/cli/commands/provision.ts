import { type Command, Option } from 'commander';
import type { RunOptions } from '../../runs/run.types.js';
import { actor, withServices } from '../context.js';
import { followRun, reportRun } from '../follow-run.js';
import { concurrencyOption, type JsonOption, jsonOption, toSelection } from '../options.js';

interface Options extends RunOptions, JsonOption {
  group?: string;
  all?: boolean;
}

export function addProvision(program: Command): void {
  program
    .command('provision')
    .description('put the networks on tablets, and verify that Android loaded them')
    .argument('[id...]', 'serials, adb addresses or names')
    .option('--all', 'every attached tablet')
    .option('--group <group>', 'the tablets in this group')
    .option('--dry-run', 'show what would change, and touch nothing')
    .option('--prune', 'also remove networks that wifleet did not put there')
    .option(
      '--take-over',
      'also remove listed networks that a tablet should not have, whoever wrote them',
    )
    .option('--reboot', 'verify after a full reboot')
    .addOption(
      new Option(
        '--method <method>',
        '"auto" makes small changes with no restart where it can',
      ).choices(['auto', 'store']),
    )
    .option(
      '--without-root',
      'also provision tablets that have no root, and remember that for each',
    )
    .addOption(concurrencyOption())
    .addOption(jsonOption())
    .action(async (ids: string[], { json, group, all, ...options }: Options) => {
      const selection = toSelection(ids, { group, all });
      await withServices(async (services) => {
        const started = await services.provision.start(selection, options, actor());
        reportRun(await followRun(services, started), { json });
      });
    });
}
