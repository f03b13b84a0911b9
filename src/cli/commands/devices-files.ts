import type { Command } from 'commander';
import { WifleetError } from '../../common/errors.js';
import { parseColumnMap } from '../../spreadsheet/headers/column-map.js';
import { MAX_IMPORT_BYTES } from '../../spreadsheet/limits.js';
import { actor, withServices } from '../context.js';
import { EXIT } from '../exit.js';
import { readInput } from '../input.js';
import { jsonOption, type JsonOption, repeated } from '../options.js';
import { printImportProblems } from '../print/imports.js';
import { printJson, printRaw, warn, writePrivateFile } from '../print/output.js';
import { printTabletImport } from '../print/tablet-import.js';
import type { Services } from '../services.js';

interface ImportOptions extends JsonOption {
  dryRun?: boolean;
  encoding?: string;
  map?: string[];
  skipInvalid?: boolean;
}

export function addDeviceFiles(devices: Command): void {
  devices
    .command('import')
    .description('name and group tablets from a spreadsheet, plugged in or not')
    .argument('<file>', 'CSV or .xlsx with the columns serial, name, groups and note; - for stdin')
    .option('--encoding <name>', 'the encoding of a CSV that is not Unicode, such as gbk')
    .option('--map <field=Header>', 'say which column holds a field; may be repeated', repeated)
    .option('--skip-invalid', 'take the good rows, and list the others')
    .option('--dry-run', 'show what would change, and write nothing')
    .addOption(jsonOption())
    .action((file: string, options: ImportOptions) =>
      withServices((services) => importFile(services, file, options)),
    );

  devices
    .command('export')
    .description("print the inventory as CSV, with each tablet's Wi-Fi MAC address")
    .option('--output <file>', 'write a new file')
    .action(({ output }: { output?: string }) =>
      withServices((services) => exportInventory(services, output)),
    );
}

async function importFile(
  { deviceImports }: Services,
  file: string,
  { json, map = [], ...rest }: ImportOptions,
): Promise<void> {
  const bytes = await readInput(file, MAX_IMPORT_BYTES);
  const options = { ...rest, map: parseColumnMap(map) };
  const report = await deviceImports.importFile(bytes, options, actor()).catch((error: unknown) => {
    if (error instanceof WifleetError && error.code === 'IMPORT_INVALID')
      printImportProblems(error.details);
    throw error;
  });
  printImportProblems(report);
  if (json) printJson(report);
  else printTabletImport(report);
  if (report.dryRun && report.changes.length > 0) process.exitCode = EXIT.differs;
}

async function exportInventory({ devices }: Services, output?: string): Promise<void> {
  const { inventoryCsv, inventoryGaps } = await import('../../tablets/inventory/inventory-csv.js');
  const views = await devices.list();
  for (const gap of inventoryGaps(views)) warn(gap);
  if (output === undefined) printRaw(inventoryCsv(views));
  else writePrivateFile(output, inventoryCsv(views));
}
