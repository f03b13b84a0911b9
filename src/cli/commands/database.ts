import type { Command } from 'commander';
import { WifleetError } from '../../common/errors.js';
import { Settings } from '../../common/settings.js';
import { type JsonOption, jsonOption } from '../options.js';
import { print, printJson, printTable } from '../print/output.js';

export function addDatabase(program: Command): void {
  program
    .command('database')
    .description('move the installation to PostgreSQL')
    .command('move')
    .description(
      'copy the SQLite installation, whole, to the empty PostgreSQL database in DATABASE_URL',
    )
    .addOption(jsonOption())
    .action(async ({ json }: JsonOption) => {
      const settings = new Settings(process.env);
      if (settings.databaseUrl === undefined) {
        throw new WifleetError(
          'INVALID_SETTING',
          'Set DATABASE_URL to the PostgreSQL database to move to.',
        );
      }
      const { moveToPostgres } = await import('../../database/move.js');
      const rows = await moveToPostgres(settings, settings.databaseUrl);
      if (json) return printJson({ rows });
      printTable(
        ['table', 'rows'],
        Object.entries(rows).map(([table, count]) => [table, String(count)]),
      );
      print(
        'Moved. Keep DATABASE_URL set, and give every host the same key. The SQLite file is untouched.',
      );
    });
}
