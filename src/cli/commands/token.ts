import { type Command, Option } from 'commander';
import { type Role, ROLES } from '../../access/principal.js';
import { Settings } from '../../common/settings.js';
import { plural } from '../../common/text.js';
import { DEFAULT_PORT, signInLink } from '../../service/sign-in-link.js';
import { actor, withServices } from '../context.js';
import { type JsonOption, jsonOption } from '../options.js';
import { localTime, note, print, printJson, printTable, warn } from '../print/output.js';

export function addToken(program: Command): void {
  const token = program.command('token').description('manage access to the API and the console');
  token
    .command('create')
    .description('print a new token; it cannot be shown again')
    .argument('<name>')
    .addOption(new Option('--role <role>').choices(ROLES).default('admin'))
    .action((name: string, { role }: { role: Role }) =>
      withServices(async ({ access }) => {
        const warnOnly = (message: string): void =>
          warn(`The token was made, but consider revoking it. ${message}`);
        print(await access.createToken({ name, role }, actor(), warnOnly));
      }),
    );

  token
    .command('list')
    .description('list tokens')
    .addOption(jsonOption())
    .action(({ json }: JsonOption) =>
      withServices(async ({ access }) => {
        const tokens = await access.listTokens();
        if (json) {
          printJson(tokens);
          return;
        }
        if (tokens.length === 0) {
          note('No tokens. Make one with "wifleet token create NAME".');
          return;
        }
        printTable(
          ['name', 'role', 'created', 'last used'],
          tokens.map((one) => [
            one.name,
            one.role,
            localTime(one.createdAt),
            localTime(one.lastUsedAt),
          ]),
        );
      }),
    );

  token
    .command('revoke')
    .description('revoke a token, and the console sessions opened with it')
    .argument('<name>')
    .action((name: string) =>
      withServices(async ({ access }) => {
        await access.revokeToken(name, actor());
        print(`revoked ${name}`);
      }),
    );

  token
    .command('link')
    .description('print a new one-time link that signs you in to the console')
    .option('--url <url>', 'where the service is, if it does not run on this computer')
    .action(({ url }: { url?: string }) =>
      withServices(async ({ access }) =>
        print(signInLink(url ?? (await runningUrl()), await access.createSignInCode(actor()))),
      ),
    );

  token
    .command('sign-out')
    .description('end every console session and unused link')
    .action(() =>
      withServices(async ({ access }) =>
        print(`ended ${plural(await access.closeAllSessions(actor()), 'session')}`),
      ),
    );
}

async function runningUrl(): Promise<string> {
  const { RunningService } = await import('../../service/control.js');
  const [service] = await RunningService.findAll(new Settings(process.env).home);
  if (service) return service.status.url;
  warn('wifleet is not running. Start it with "wifleet serve" before you open this link.');
  return `http://127.0.0.1:${DEFAULT_PORT}`;
}
