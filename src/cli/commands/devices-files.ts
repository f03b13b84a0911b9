import type { Command } from 'commander';
import { WifleetError } from '../../common/errors.js';
import { MAX_IMPORT_BYTES } from '../../spreadsheet/limits.js';
import { withServices } from '../context.js';
import { EXIT } from '../exit.js';
import { readInput } from '../input.js';
import { type JsonOption, jsonOption } from '../options.js';
import { printDeviceImport } from '../print/devices.js';
import { printImportProblems } from '../print/imports.js';
import { printJson, printRaw, warn, writePrivateFile } from '../print/output.js';
import type { Services } from '../services.js';

interface ImportOptions extends JsonOption {
  dryRun?: boolean;
  encoding?: string;
}

export function addDeviceFiles(devices: Command): void {
  devices
    .command('import')
    .description('name and group tablets from a spreadsheet, plugged in or not')
    .argument('<file>', 'CSV or .xlsx with the columns serial, name and groups; - for stdin')
    .option('--encoding <name>', 'the encoding of a CSV that is not Unicode, such as gbk')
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
  { json, ...options }: ImportOptions,
): Promise<void> {
  const bytes = await readInput(file, MAX_IMPORT_BYTES);
  const report = await deviceImports.importFile(bytes, options).catch((error: unknown) => {
    if (error instanceof WifleetError && error.code === 'IMPORT_INVALID')
      printImportProblems(error.details);
    throw error;
  });
  printImportProblems(report);
  if (json) printJson(report);
  else printDeviceImport(report);
  if (report.dryRun && report.changes.length > 0) process.exitCode = EXIT.differs;
}

async function exportInventory({ devices }: Services, output?: string): Promise<void> {
  const { inventoryCsv, inventoryGaps } = await import('../../tablets/inventory/inventory-csv.js');
  const views = await devices.list();
  for (const gap of inventoryGaps(views)) warn(gap);
  if (output === undefined) printRaw(inventoryCsv(views));
  else writePrivateFile(output, inventoryCsv(views));
}
