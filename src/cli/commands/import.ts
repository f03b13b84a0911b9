import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import { WifleetError } from '../../common/errors.js';
import { parseColumnMap } from '../../networks/column-map.js';
import type { ImportReport } from '../../networks/import/import.types.js';
import { MAX_IMPORT_BYTES } from '../../networks/import/limits.js';
import { actor, withServices } from '../context.js';
import { EXIT } from '../exit.js';
import { readInput } from '../input.js';
import { type JsonOption, jsonOption, repeated } from '../options.js';
import { printImport, printImportProblems, printUndo } from '../print/imports.js';
import { printJson } from '../print/output.js';
import type { Services } from '../services.js';

interface Options extends JsonOption {
  fromDevice?: string;
  undo?: boolean;
  group?: string;
  map?: string[];
  replace?: boolean;
  skipInvalid?: boolean;
  dryRun?: boolean;
}

export function addImport(program: Command): void {
  const undo = new Option('--undo', 'revert the latest import that has not been undone');
  program
    .command('import')
    .description('add and update networks from a spreadsheet, a Wi-Fi store or a tablet')
    .argument('[file]', 'CSV, TSV, .xlsx, wpa_supplicant.conf or WifiConfigStore.xml; - for stdin')
    .option('--from-device <id>', 'adopt the networks of a tablet that is already set up')
    .option('--group <group>', 'put the imported networks in this group')
    .option('--map <field=Header>', 'say which column holds a field; may be repeated', repeated)
    .option('--replace', 'remove the networks that the file lacks (within --group, if given)')
    .option('--skip-invalid', 'take the good rows, and list the others')
    .option('--dry-run', 'show what would change, and write nothing')
    .addOption(undo.conflicts(['group', 'map', 'replace', 'skipInvalid']))
    .addOption(jsonOption())
    .action(async (file: string | undefined, options: Options) => {
      if (
        [file, options.fromDevice, options.undo].filter((source) => source !== undefined).length !==
        1
      ) {
        throw new WifleetError('INVALID_INPUT', 'Give one of a file, --from-device ID and --undo.');
      }
      await withServices((services) =>
        options.undo ? undoImport(services, options) : runImport(services, file, options),
      );
    });
}

async function runImport(
  { imports, adoption }: Services,
  file = '',
  given: Options,
): Promise<void> {
  const { fromDevice, json, map = [], ...rest } = given;
  const options = {
    ...rest,
    map: parseColumnMap(map),
    name: file === '-' ? 'stdin' : basename(file),
  };
  const importing =
    fromDevice === undefined
      ? imports.importFile(await readInput(file, MAX_IMPORT_BYTES), options, actor())
      : adoption.importFrom(fromDevice, options, actor());
  const report = await importing.catch((error: unknown) => {
    if (error instanceof WifleetError && error.code === 'IMPORT_INVALID')
      printImportProblems(error.details as ImportReport);
    throw error;
  });
  printImportProblems(report);
  if (json) printJson(report);
  else printImport(report);
  if (report.dryRun && report.changes.length > 0) process.exitCode = EXIT.differs;
}

async function undoImport({ undo }: Services, { json, dryRun = false }: Options): Promise<void> {
  const report = await undo.undoLastImport(actor(), dryRun);
  if (json) printJson(report);
  else printUndo(report, dryRun);
  if (dryRun && report.restored + report.removed > 0) process.exitCode = EXIT.differs;
}
