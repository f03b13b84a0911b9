import type { Command } from 'commander';
import type { WatchEvent } from '../../watch/watch.service.js';
import { stopRequested, withServices } from '../context.js';
import { type JsonOption, jsonOption } from '../options.js';
import { withCure } from '../print/cures.js';
import { localTime, note, warn } from '../print/output.js';
import { printResult, tabletLabel } from '../print/results.js';
import { warnOfStations } from '../print/stations.js';
import type { Services } from '../services.js';

export interface WatchOptions extends JsonOption {
  fix?: boolean;
  enrol?: boolean;
}

export function withWatchOptions(command: Command): Command {
  return command
    .option('--fix', 'repair tablets that wifleet has provisioned before')
    .option('--enrol', 'as --fix, and provision new tablets too');
}

export function addWatch(program: Command): void {
  withWatchOptions(program.command('watch'))
    .description('audit tablets as they are plugged in and as they change, until stopped')
    .addOption(jsonOption())
    .action((options: WatchOptions) =>
      withServices(async (services) => {
        const stopped = stopRequested();
        await startWatching(services, options);
        await stopped;
        await services.watch.stop();
      }),
    );
}

export async function startWatching(
  { watch }: Services,
  { fix, enrol = false, json }: WatchOptions,
): Promise<void> {
  const policy = { fix: fix ?? enrol, enrol };
  const mode = enrol
    ? 'provisioning every tablet'
    : policy.fix
      ? 'repairing known tablets'
      : 'changing nothing';
  note(`Watching, and ${mode}. Plug tablets in.`);
  watch.events.subscribe((event) =>
    json ? process.stdout.write(`${JSON.stringify(event)}\n`) : printEvent(event),
  );
  await watch.start(policy);
}

function printEvent(event: WatchEvent): void {
  if (event.type === 'result') {
    printResult(event.device, `${localTime(new Date().toISOString())}  `);
    for (const warning of event.device.warningDetails.map(withCure))
      warn(`${tabletLabel(event.device)}: ${warning}`);
    return;
  }
  if (event.type === 'database') {
    if (event.error) warn(`${withCure(event.error)} Until then no tablet is audited or repaired.`);
    else note('The database answers again.');
    return;
  }
  if (!event.station.error) note(`Station "${event.station.name}" is up.`);
  warnOfStations([event.station]);
}
