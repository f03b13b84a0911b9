import { Command } from 'commander';
import { logDecision, startDebugLog } from '../common/debug-log.js';
import { WifleetError } from '../common/errors.js';
import { packageVersion } from '../common/package.js';
import { addAudit } from './commands/audit.js';
import { addDatabase } from './commands/database.js';
import { addDevices } from './commands/devices.js';
import { addDoctor } from './commands/doctor.js';
import { addExport } from './commands/export.js';
import { addHistory } from './commands/history.js';
import { addImport } from './commands/import.js';
import { addNetworks } from './commands/networks.js';
import { addOpen } from './commands/open.js';
import { addProvision } from './commands/provision.js';
import { addRender } from './commands/render.js';
import { addRollback } from './commands/rollback.js';
import { addServe } from './commands/serve.js';
import { addStatus } from './commands/status.js';
import { addStop } from './commands/stop.js';
import { addToken } from './commands/token.js';
import { addWatch } from './commands/watch.js';
import { reportError, reportLostOutput, reportUncaught } from './exit.js';
import { emptyValueHint, refuseOptionAsValue } from './options.js';
import { watchStdout } from './print/stdout.js';

// These import services only as types and load them when they run, so that --help is quick.
const COMMANDS = [
  addStatus,
  addImport,
  addNetworks,
  addRender,
  addExport,
  addDevices,
  addProvision,
  addAudit,
  addRollback,
  addWatch,
  addHistory,
  addDoctor,
  addToken,
  addOpen,
  addStop,
  addServe,
  addDatabase,
];

export async function runCli(argv: string[]): Promise<void> {
  const wantsJson = argv.includes('--json');
  watchStdout(reportLostOutput);
  process.on('uncaughtException', (error) => reportUncaught(error, wantsJson));

  const program = new Command('wifleet')
    .description('Puts Wi-Fi networks on a fleet of Android tablets, and audits them.')
    .version(packageVersion())
    .addHelpText(
      'after',
      '\nExit codes: 0 done or in sync, 1 error, 2 drift found or changes pending.',
    )
    .hook('preAction', (_, command) => refuseOptionAsValue(command, argv))
    .hook('preAction', (_, command) => startDebugLogIfAsked(command))
    .configureOutput({ outputError: (text) => reportError(usageError(text), wantsJson) });
  for (const add of COMMANDS) add(program);
  await program.parseAsync(argv).catch((error: unknown) => reportError(error, wantsJson));

  function usageError(text: string): WifleetError {
    // An unknown subcommand is taken for an argument of the default one.
    const group = program.commands.find((command) => command.name() === argv[2]);
    const names = group?.commands.map((command) => command.name()) ?? [];
    const cause =
      names.length > 0 && !names.includes(argv[3] ?? '') && text.includes('too many arguments')
        ? `"${argv[2]}" takes one of: ${names.join(', ')}`
        : text
            .replace(/^error: /, '')
            // Its value may be a password.
            .replace(/^(unknown option '(?:--[^=']*|-[^-])).*'/s, "$1'")
            .replace(/\s+/g, ' ')
            .replace(/[. ]+$/, '');
    const [, lacking] = /option '(--[\w-]+) .*argument missing/.exec(text) ?? [];
    const hint = lacking ? ` ${emptyValueHint(lacking)}` : '';
    return new WifleetError('INVALID_INPUT', `${cause}.${hint} Add --help to see the options.`);
  }
}

function startDebugLogIfAsked(command: Command): void {
  if (!process.env.WIFLEET_DEBUG) return;
  startDebugLog(process.env.WIFLEET_DEBUG);
  // Arguments and option values are left out, as one may be a password typed in the wrong place.
  const options = Object.keys(command.opts()).filter(
    (name) => command.getOptionValueSource(name) === 'cli',
  );
  logDecision('command', { command: `${command.parent?.name()} ${command.name()}`, options });
  process.on('exit', () => logDecision('exit', { exitCode: process.exitCode ?? 0 }));
}
