import { type Command, Option } from 'commander';
import { WifleetError } from '../../common/errors.js';
import { Settings } from '../../common/settings.js';
import { DEFAULT_PORT, signInLink } from '../../service/sign-in-link.js';
import { wholeNumber } from '../options.js';
import { print } from '../print/output.js';

export function addOpen(program: Command): void {
  program
    .command('open')
    .description('start the service if none runs, and show the console, signed in')
    .addOption(
      new Option('--port <port>', 'the port to try first')
        .env('WIFLEET_PORT')
        .argParser(wholeNumber(0, 65535))
        .default(DEFAULT_PORT),
    )
    .option('--no-browser', 'only start the service, as at log-on')
    .action(open);
}

async function open({ port, browser }: { port: number; browser: boolean }): Promise<void> {
  const { home } = new Settings(process.env);
  const [{ ensureService }, { showInBrowser }] = await Promise.all([
    import('../../service/launch.js'),
    import('../../service/browser.js'),
  ]);
  const service = await ensureService(home, port);
  const { localUrl } = service.status;
  print(`wifleet is running at ${localUrl}`);
  if (!browser) return;
  const link = signInLink(localUrl, await service.createSignInCode());
  if (await showInBrowser(home, link)) return;
  throw new WifleetError(
    'SERVICE_FAILED',
    'No browser could be started. Choose a default browser for .html files, or run "wifleet token link" and open the link that it prints.',
  );
}
