import { type Command, InvalidArgumentError } from 'commander';
import { WifleetError } from '../../common/errors.js';
import { Settings } from '../../common/settings.js';
import { nameSome, plural } from '../../common/text.js';
import type { HistoryLimit } from '../../runs/history-limit.js';
import { actor } from '../context.js';
import { readInput } from '../input.js';
import { type JsonOption, jsonOption } from '../options.js';
import { withCure } from '../print/cures.js';
import { print, printJson, printTable, warn } from '../print/output.js';

const MAX_KEY_FILE_BYTES = 4096;

export function addDatabase(program: Command): void {
  const database = program
    .command('database')
    .description('back up, restore, trim or move the database, or change its key');
  database
    .command('backup')
    .description('copy the database to a new private file, even while the service runs')
    .argument('<file>')
    .addOption(jsonOption())
    .action(backup);
  database
    .command('restore')
    .description("check a backup, and put it in the database's place")
    .argument('<file>')
    .option('--force', 'replace a database that holds data')
    .option(
      '--key-file <file>',
      "the backup's key, which becomes wifleet's; the present one is kept",
    )
    .addOption(jsonOption())
    .action(restore);
  database
    .command('rotate-key')
    .description('encrypt everything again under a new key')
    .addOption(jsonOption())
    .action(rotateKey);
  database
    .command('keep-history')
    .description('show or set how long runs are kept, and delete those that are older')
    .option('--days <n>', 'keep runs for this many days, or "forever"', days)
    .option('--detail-days <n>', 'keep their steps and findings for this many, or "forever"', days)
    .addOption(jsonOption())
    .action(keepHistory);
  database
    .command('move')
    .description(
      'copy the SQLite installation, whole, to the empty PostgreSQL database in DATABASE_URL',
    )
    .addOption(jsonOption())
    .action(move);
}

async function backup(file: string, { json }: JsonOption): Promise<void> {
  const { backUp } = await import('../../database/maintenance/backup.js');
  const report = await backUp(new Settings(process.env), file);
  if (json) {
    printJson(report);
    return;
  }
  print(`Backed up to ${report.file}.`);
  print(
    `It cannot be restored without the key in ${report.key}. Keep a copy of that too, in another place.`,
  );
}

async function restore(
  file: string,
  options: JsonOption & { force?: boolean; keyFile?: string },
): Promise<void> {
  const settings = new Settings(process.env);
  const key = options.keyFile && (await readInput(options.keyFile, MAX_KEY_FILE_BYTES)).toString();
  const maintenance = await import('../../database/maintenance/restore.js');
  const { noteDatabaseRestored } = await import('../../tablets/tablets.repository.js');
  const report = await maintenance.restore(settings, file, actor(), {
    force: options.force,
    key,
    onRestored: noteDatabaseRestored,
  });
  const { networks, tablets, tokens, replaced } = report;
  const warnings = report.warnings.map(withCure);
  if (tokens.length > 0) {
    const cure = `Check ${nameSome(tokens, 10)} with "wifleet token list".`;
    warn(`Tokens that were revoked after the backup work again. ${cure}`);
  }
  warn(
    'Passwords are as they were at the backup. Correct those that have changed before you provision.',
  );
  for (const warning of warnings) warn(warning);
  if (options.json) {
    printJson({ ...report, warnings });
    return;
  }
  print(`Restored ${plural(networks, 'network')} and ${plural(tablets, 'tablet')}.`);
  if (replaced) print(`The database that it replaced is kept as ${replaced}.`);
}

async function rotateKey({ json }: JsonOption): Promise<void> {
  const settings = new Settings(process.env);
  const rotation = await (
    await import('../../database/keys/rotate-key.js')
  ).rotateKey(settings, actor());
  const { values, keyFile, retiredKeyFile, olderCopies, warnings } = rotation;
  for (const warning of warnings) warn(warning);
  if (json) {
    printJson(rotation);
    return;
  }
  print(`Encrypted ${plural(values, 'secret')} under a new key, which is in ${keyFile}.`);
  print(
    retiredKeyFile
      ? `Keep a copy somewhere safe. Earlier backups need the old key, which is now in ${retiredKeyFile}.`
      : 'Put its text in WIFLEET_KEY, start the service again, and delete that file. Earlier backups need the old key.',
  );
  if (olderCopies.length > 0)
    print(
      `Old keys still open these copies. Delete those you no longer need: ${olderCopies.join(', ')}`,
    );
  if (settings.databaseUrl)
    print('Give the new key to every other host: they stop until they have it.');
  print("If somebody has left, also revoke their tokens and change the networks' passwords.");
}

/** Commander would turn a `null` into "". */
function days(text: string): number {
  if (text === 'forever') return Infinity;
  if (/^[1-9]\d{0,3}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1 to 9999, or "forever".');
}

async function keepHistory({
  json,
  ...given
}: JsonOption & { days?: number; detailDays?: number }): Promise<void> {
  const [{ withExistingDatabase }, { compact }, { describeLimit, historyLimit, limitHistory }] =
    await Promise.all([
      import('../../database/open.js'),
      import('../../database/sqlite/upkeep.js'),
      import('../../runs/history-limit.js'),
    ]);
  const change: Partial<HistoryLimit> = Object.fromEntries(
    Object.entries(given).map(([name, value]) => [name, value === Infinity ? null : value]),
  );
  const result = await withExistingDatabase(new Settings(process.env), async ({ database }) => {
    if (Object.keys(change).length === 0)
      return { ...(await historyLimit(database)), deleted: 0, shortened: 0 };
    const trimmed = await limitHistory(database, change, actor());
    if (database.kind === 'sqlite' && trimmed.deleted + trimmed.shortened > 0) {
      await compact(database.location).catch(() =>
        warn('The file could not be made smaller now. Its free space will be used again.'),
      );
    }
    return trimmed;
  });
  if (json) {
    printJson(result);
    return;
  }
  print(`Runs are kept ${describeLimit(result)}.`);
  if (result.deleted + result.shortened > 0)
    print(`Deleted ${plural(result.deleted, 'run')}, and the detail of ${result.shortened} more.`);
}

async function move({ json }: JsonOption): Promise<void> {
  const settings = new Settings(process.env);
  if (settings.databaseUrl === undefined) {
    throw new WifleetError(
      'INVALID_SETTING',
      'Set DATABASE_URL to the PostgreSQL database to move to.',
    );
  }
  const { moveToPostgres } = await import('../../database/maintenance/move.js');
  const rows = await moveToPostgres(settings, settings.databaseUrl);
  if (json) {
    printJson({ rows });
    return;
  }
  printTable(
    ['table', 'rows'],
    Object.entries(rows).map(([table, count]) => [table, String(count)]),
  );
  print(
    'Moved. Keep DATABASE_URL set, and give every host the same key. The SQLite file is kept, and no longer opens.',
  );
}
