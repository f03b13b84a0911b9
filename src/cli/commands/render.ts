import { type Command, Option } from 'commander';
import { actor, withServices } from '../context.js';
import { printRaw } from '../print/output.js';

interface Options {
  device?: string;
  group?: string;
  deriveKeys?: boolean;
}

export function addRender(program: Command): void {
  program
    .command('render')
    .description('print wpa_supplicant.conf network blocks, with their secrets')
    .option('--device <id>', 'the networks that this tablet gets')
    .addOption(
      new Option('--group <group>', 'the networks that a tablet in this group gets').conflicts(
        'device',
      ),
    )
    .option('--derive-keys', 'write derived keys in place of passphrases, as on a tablet')
    .action((options: Options) =>
      withServices(async ({ groups, secrets }) => {
        const scope = await groups.scopeOf(options);
        printRaw(await secrets.render(scope, options.deriveKeys === true, actor()));
      }),
    );
}
