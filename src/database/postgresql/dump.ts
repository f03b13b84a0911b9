import { appendFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import pg, { type ClientBase } from 'pg';
import { createEmptyFile, flushFile, publishDraft } from '../../common/private-file.js';
import { createInHome, databaseFile, keptCopyFile } from '../home.js';
import { HISTORY } from '../migrations.js';
import { withScratchFolder } from '../scratch.js';
import { MODELS } from '../tables.js';

const ROWS_AT_ONCE = 50;
/** A session refers to its token, so tokens go first. */
const ORDER: Record<string, string> = { Credential: 'ORDER BY "parentHash" NULLS FIRST' };

/**
 * Writes an SQL script that fills an empty database with this one, and gives its path. It needs no
 * pg_dump, which a host seldom has in the server's version. Call it inside a transaction.
 */
export function dumpBeforeUpgrade(
  connection: ClientBase,
  { schema, tables }: { schema: string; tables: string[] },
  home: string,
): Promise<string> {
  const file = createInHome(
    home,
    () => `${keptCopyFile(databaseFile(home), 'before-upgrade')}.sql`,
  );
  const parentsFirst = (name: string): number => MODELS.findIndex((model) => model === name);
  const ours = tables
    .filter((name) => name === HISTORY || schema.includes(`"${name}"`))
    .sort((a, b) => parentsFirst(a) - parentsFirst(b));
  return withScratchFolder({ parent: home, home }, async (folder) => {
    const draft = join(folder, basename(file));
    createEmptyFile(draft, home);
    await connection.query(`LOCK ${ours.map(pg.escapeIdentifier).join(', ')} IN EXCLUSIVE MODE`);
    appendFileSync(draft, `SET client_encoding = 'UTF8';\nBEGIN;\n${schema};\n`);
    for (const name of ours) {
      for await (const insert of insertsOf(connection, name)) appendFileSync(draft, insert);
    }
    appendFileSync(draft, 'COMMIT;\n');
    flushFile(draft);
    publishDraft(draft, file);
    return file;
  });
}

async function* insertsOf(connection: ClientBase, name: string): AsyncGenerator<string> {
  const table = pg.escapeIdentifier(name);
  await connection.query(
    `DECLARE dump CURSOR FOR SELECT row_to_json(${table})::text AS json FROM ${table} ${ORDER[name] ?? ''}`,
  );
  for (;;) {
    const { rows } = await connection.query<{ json: string }>(`FETCH ${ROWS_AT_ONCE} FROM dump`);
    if (rows.length === 0) break;
    const values = pg.escapeLiteral(`[${rows.map(({ json }) => json).join(',')}]`);
    yield `INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, ${values});\n`;
  }
  await connection.query('CLOSE dump');
}
