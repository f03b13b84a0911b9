import type { Command } from 'commander';
import { Settings } from '../../common/settings.js';
import { note, print } from '../print/output.js';

export function addStop(program: Command): void {
  program
    .command('stop')
    .description('end the service, after the tablets that are being written')
    .action(stop);
}

async function stop(): Promise<void> {
  const { RunningService } = await import('../../service/control.js');
  const services = await RunningService.findAll(new Settings(process.env).home);
  if (services.length === 0) {
    print('wifleet is not running.');
    return;
  }
  note('Stopping: tablets in progress are brought to a safe end first.');
  await Promise.all(services.map((service) => service.stop()));
  print('wifleet has stopped.');
}
