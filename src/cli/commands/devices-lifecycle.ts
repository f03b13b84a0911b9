import type { Command } from 'commander';
import { plural } from '../../common/text.js';
import type { RunOptions } from '../../runs/run.types.js';
import { actor, withServices } from '../context.js';
import { followRun, reportRun } from '../follow-run.js';
import { type JsonOption, jsonOption } from '../options.js';
import { withCure } from '../print/cures.js';
import { print, printJson } from '../print/output.js';

export function addDeviceLifecycle(devices: Command): void {
  devices
    .command('retire')
    .description('take all your networks off tablets, and give them none until they are reinstated')
    .argument('<id...>')
    .option('--dry-run', 'show what would be removed, and touch nothing')
    .option('--without-root', 'also retire tablets that have no root')
    .addOption(jsonOption())
    .action((ids: string[], { json, ...options }: RunOptions & JsonOption) =>
      withServices(async (services) => {
        const started = await services.retire.start({ devices: ids }, options, actor());
        reportRun(await followRun(services, started), { json });
      }),
    );

  devices
    .command('lost')
    .description('mark a tablet as lost, so that the passwords it may hold are listed as exposed')
    .argument('<id>')
    .addOption(jsonOption())
    .action((id: string, { json }: JsonOption) =>
      withServices(async ({ lifecycle, exposure }) => {
        const tablet = await lifecycle.markLost(id, actor());
        const own = (await exposure.byTablet()).find((one) => one.tablet.serial === tablet.id);
        const count = own?.networks.length ?? 0;
        const message = `${tablet.id}: marked as lost. It exposes ${plural(count, 'password')}.`;
        if (json) printJson(tablet);
        else print(withCure({ message, cure: count > 0 ? { code: 'change-exposed' } : undefined }));
      }),
    );

  devices
    .command('reinstate')
    .description('put a retired or lost tablet back in service')
    .argument('<id>')
    .addOption(jsonOption())
    .action((id: string, { json }: JsonOption) =>
      withServices(async ({ lifecycle }) => {
        const tablet = await lifecycle.reinstate(id, actor());
        if (json) printJson(tablet);
        else print(`${tablet.id}: in service; provision it to give it your networks`);
      }),
    );
}
