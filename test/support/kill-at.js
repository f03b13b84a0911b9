// With --import, kills the process just before the KILL_AT-th change to a file or a database.
import fs from 'node:fs';
import { createRequire, syncBuiltinESMExports } from 'node:module';

const load = createRequire(import.meta.url);
let steps = 0;
let last;

function before(target, method, describe) {
  const original = target[method];
  target[method] = function (...args) {
    const step = describe(...args);
    // One kill among a table's many rows is enough.
    if (step && step !== last && ++steps === Number(process.env.KILL_AT))
      process.kill(process.pid, 'SIGKILL');
    last = step || last;
    return original.apply(this, args);
  };
}

for (const method of ['writeFileSync', 'linkSync', 'renameSync', 'rmSync'])
  before(fs, method, (path) => /\.key/.test(path) && {});
syncBuiltinESMExports();

const change = (query) =>
  /^(UPDATE \S+|COMMIT|VACUUM|PRAGMA wal_check)/.exec(query.text ?? query)?.[0];
const sqlite = process.getBuiltinModule('node:sqlite')?.DatabaseSync ?? load('libsql');
for (const method of ['exec', 'prepare']) before(sqlite.prototype, method, change);
if (process.env.DATABASE_URL) before(load('pg').Client.prototype, 'query', change);
