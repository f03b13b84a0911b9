import type { Command } from 'commander';
import { actor, withServices } from '../context.js';
import { withCure } from '../print/cures.js';
import { printRaw, warn, writePrivateFile } from '../print/output.js';

export function addExport(program: Command): void {
  program
    .command('export')
    .description('print the catalogue, with its secrets, as CSV that imports back exactly')
    .option('--group <group>', 'only the networks in this group')
    .option('--output <file>', 'write a new file that only you can read')
    .action(({ group, output }: { group?: string; output?: string }) =>
      withServices(async ({ secrets }) => {
        const { csv, warning } = await secrets.exportCsv(group, actor());
        if (warning) warn(withCure(warning));
        if (output === undefined) printRaw(csv);
        else writePrivateFile(output, csv);
      }),
    );
}
