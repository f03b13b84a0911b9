import { type Command, Option } from 'commander';
import { hasCode, WifleetError } from '../../common/errors.js';
import { parseColumnMap } from '../../spreadsheet/headers/column-map.js';
import { actor, withServices } from '../context.js';
import { EXIT } from '../exit.js';
import { readImportFiles } from '../import-files.js';
import { type JsonOption, jsonOption, repeated, wholeNumber } from '../options.js';
import {
  addPasswordFlags,
  askForPassword,
  type PasswordFlags,
  readPassword,
  refusePasswordArgument,
} from '../password.js';
import { printImport, printImportProblems, printUndo } from '../print/imports.js';
import { printJson } from '../print/output.js';
import type { Services } from '../services.js';
import { readOptionFlags } from './networks-options.js';

interface Login extends PasswordFlags {
  identity?: string;
  domain?: string;
}

interface Options extends Login, JsonOption {
  fromDevice?: string;
  undo?: boolean;
  group?: string;
  map?: string[];
  encoding?: string;
  replace?: boolean;
  skipInvalid?: boolean;
  keepEdits?: boolean;
  maxRemovals?: number;
  dryRun?: boolean;
}

const LOGIN_FLAGS = ['identity', 'passwordStdin', 'passwordFile', 'caFile', 'domain'];

export function addImport(program: Command): void {
  const undo = new Option('--undo', 'revert the latest import that has not been undone');
  const command = program
    .command('import')
    .description('add and update networks from spreadsheets, Wi-Fi profiles, stores or a tablet')
    .argument(
      '[files...]',
      'files or folders: CSV, .xlsx, JSON, Windows, Apple, ONC, NetworkManager or eduroam profiles, QR text, or stores; - for stdin',
    )
    .option('--from-device <id>', 'adopt the networks of a tablet that is already set up')
    .option('--group <group>', 'put the imported networks in this group')
    .option('--map <field=Header>', 'say which column holds a field; may be repeated', repeated)
    .option('--encoding <name>', 'of text that is not UTF-8, such as gbk or windows-1251')
    .option('--replace', 'remove the networks that the files lack (within --group, if given)')
    .option(
      '--max-removals <n>',
      'refuse if --replace would remove more networks than this',
      wholeNumber(0, 1_000_000),
    )
    .option('--keep-edits', 'leave an edit alone if its cell is as it was at the last import')
    .option('--skip-invalid', 'take the good rows, and list the others')
    .option('--dry-run', 'show what would change, and write nothing')
    .addOption(
      undo.conflicts([
        'group',
        'map',
        'encoding',
        'replace',
        'maxRemovals',
        'keepEdits',
        'skipInvalid',
        ...LOGIN_FLAGS,
      ]),
    )
    .addOption(jsonOption())
    .optionsGroup('For EAP networks whose profile lacks them:')
    .option('--identity <name>', 'the user name; its password is then asked for');
  addPasswordFlags(command)
    .option('--ca-file <file>', "the CA that signed the server's certificate")
    .option('--domain <name>', "the domain on the server's certificate")
    .action(async (paths: string[], options: Options) => {
      const sources = [paths[0], options.fromDevice, options.undo];
      if (sources.filter((source) => source !== undefined).length !== 1) {
        throw new WifleetError('INVALID_INPUT', 'Give one of a file, --from-device ID and --undo.');
      }
      await withServices((services) =>
        options.undo ? undoImport(services, options) : runImport(services, paths, options),
      );
    });
}

async function runImport(
  { imports, adoption }: Services,
  paths: string[],
  given: Options,
): Promise<void> {
  const { fromDevice, json, map = [], caCert, ...rest } = await readOptionFlags(given);
  const files = await readImportFiles(paths);
  const options = {
    ...rest,
    map: parseColumnMap(map),
    caCert: caCert ?? undefined,
    password: await passwordOf(given, paths.includes('-')),
  };
  const importing =
    fromDevice === undefined
      ? imports.importFiles(files, options, actor())
      : adoption.importFrom(fromDevice, options, actor());
  const report = await importing.catch((error: unknown) => {
    if (error instanceof WifleetError && hasCode(error, 'IMPORT_INVALID', 'IMPORT_EMPTY')) {
      printImportProblems(error.details);
    }
    throw error;
  });
  printImportProblems(report);
  if (json) printJson(report);
  else printImport(report);
  if (report.dryRun && report.changes.length > 0) process.exitCode = EXIT.differs;
}

async function passwordOf(login: Login, stdinIsTaken: boolean): Promise<string | undefined> {
  const { identity, passwordStdin, passwordFile } = login;
  refusePasswordArgument(login);
  if (!passwordStdin && identity === undefined && passwordFile === undefined) return undefined;
  if (stdinIsTaken && (passwordFile ?? '-') === '-') {
    const message =
      'The file and the password cannot both come from stdin. Use --password-file FILE.';
    throw new WifleetError('INVALID_INPUT', message);
  }
  const password =
    passwordFile === undefined
      ? askForPassword(identity ?? 'the EAP login')
      : readPassword(passwordFile);
  return (await password) || undefined;
}

async function undoImport({ undo }: Services, { json, dryRun = false }: Options): Promise<void> {
  const report = await undo.undoLastImport(actor(), { dryRun });
  if (json) printJson(report);
  else printUndo(report, dryRun);
  if (dryRun && report.restored + report.removed > 0) process.exitCode = EXIT.differs;
}
