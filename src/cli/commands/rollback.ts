import type { Command } from 'commander';
import type { RunOptions } from '../../runs/run.types.js';
import { actor, withServices } from '../context.js';
import { followRun, reportRun } from '../follow-run.js';
import { type JsonOption, jsonOption } from '../options.js';

export function addRollback(program: Command): void {
  program
    .command('rollback')
    .description("put back a tablet's networks as they were before a run")
    .argument('<id>', 'a serial, adb address or name')
    .option(
      '--run <run>',
      'the run whose backup to restore (default: the latest provisioning that changed it)',
    )
    .option('--reboot', 'verify after a full reboot')
    .addOption(jsonOption())
    .action((id: string, { json, ...options }: RunOptions & JsonOption) =>
      withServices(async (services) => {
        const started = await services.rollback.start({ devices: [id] }, options, actor());
        reportRun(await followRun(services, started), { json });
      }),
    );
}
