import { writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { systemCode, WifleetError } from '../../common/errors.js';
import { actor, withServices } from '../context.js';

export function addExport(program: Command): void {
  program
    .command('export')
    .description('print the catalogue, with its secrets, as CSV that imports back exactly')
    .option('--group <group>', 'only the networks in this group')
    .option('--output <file>', 'write a new file that only you can read')
    .action(({ group, output }: { group?: string; output?: string }) =>
      withServices(async ({ secrets }) => {
        const csv = await secrets.exportCsv(group, actor());
        if (output === undefined) return void process.stdout.write(csv);
        await writeFile(output, csv, { mode: 0o600, flag: 'wx' }).catch((error: unknown) => {
          const cause = systemCode(error) === 'EEXIST' ? 'it exists' : systemCode(error);
          throw new WifleetError(
            'INVALID_INPUT',
            `Cannot write ${output} (${cause}). Pick another path.`,
          );
        });
      }),
    );
}
