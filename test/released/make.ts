// Makes fixtures/ with the released wifleet and its own virtual tablets. The tests never run this.
//   mkdir old && git archive 75c70b9 | tar -x -C old && npm --prefix old run build
//   npx tsx test/released/make.ts old
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { startPostgres } from '../support/postgres.js';
import type { Site } from '../support/wifleet.js';
import { flagsOf, tour } from './surface.js';

const NETWORKS = `ssid,ssid_hex,password,security,hidden,priority,groups,note,eap_method,identity,anonymous_identity,phase2,domain
Flat 1,,door-secret-1,wpa2,,,north,,,,,,
Flat 2,,door-secret-2,wpa2,yes,5,"north,south","Ask at ""the desk"", 2nd floor",,,,,
Café ☕,,0123 pässword,wpa2,,,,=SUM(A1),,,,,
Raw key,,${'5a'.repeat(32)},wpa2,,,,,,,,,
,c3ff00fe,bytes-secret,wpa2,,,,,,,,,
Guest,,,open,,,,,,,,,
Old lab,,abcde,wep,,,south,,,,,,
Modern,,modern-secret,wpa3,,,,,,,,,
Lounge,,,owe,,,,,,,,,
Staff,,staff-secret,eap,,,,,peap,tablets,,mschapv2,example.edu
Research,,research-secret,eap,,,,,ttls,lab,anonymous,pap,example.edu
`;

const released = await import(resolve(process.argv[2], 'test/support/wifleet.ts'));
// Without a user name, so that the history names no real account.
const anonymous = `import os from 'node:os'; import { syncBuiltinESMExports } from 'node:module';
  os.userInfo = () => ({ username: 'admin' }); os.hostname = () => 'desk'; syncBuiltinESMExports();`;
const site: Site = await released.Site.create({
  NODE_OPTIONS: `--import=data:text/javascript;base64,${btoa(anonymous)}`,
});
const postgres = await startPostgres();
const save = (name: string, content: string | Buffer) =>
  writeFileSync(new URL(`fixtures/${name}`, import.meta.url), content);
const saveJson = (name: string, value: object) => save(name, `${JSON.stringify(value, null, 1)}\n`);
const run = async (...args: string[]) => {
  const program = await site.run(...args);
  if (program.code !== 0) throw new Error(`${args.join(' ')}: ${program.stdout}${program.stderr}`);
  return program;
};

try {
  for (const api of [25, 27, 33])
    await site.rack.add({ serial: `T${api}`, api, hardwareId: `cid${api}` });
  await run('import', site.file('networks.csv', NETWORKS));
  const first = (await run('provision', '--all', '--json')).json.id;
  await run('devices', 'set', 'T25', '--name', 'Front desk');
  await run('import', site.file('change.csv', 'ssid,password\nFlat 2,changed-secret\n'));
  await run('provision', '--all');
  await run('audit');
  const token = (await run('token', 'create', 'nightly')).stdout.trim();
  save('export.csv', (await run('export')).stdout);
  saveJson('installation.json', {
    key: readFileSync(join(site.env.WIFLEET_HOME!, 'wifleet.key'), 'utf8'),
    token,
    networks: (await run('networks', 'list', '--show-secrets', '--json')).json,
    history: (await run('history', '--json')).json,
    firstRun: (await run('history', first, '--json')).json,
    tablets: site.rack.tablets.map((tablet) => ({
      serial: tablet.serial,
      api: tablet.api,
      hardwareId: `cid${tablet.api}`,
      store: tablet.readStore().toString(),
    })),
  });
  save('wifleet.db.gz', gzipSync(readFileSync(join(site.env.WIFLEET_HOME!, 'wifleet.db'))));

  const DATABASE_URL = await postgres.createDatabase();
  await site.start(['database', 'move'], { env: { DATABASE_URL } }).done;
  const dump = execFileSync('pg_dump', ['--inserts', '--no-owner', DATABASE_URL]).toString();
  // Without psql's own commands, so that any client can load it.
  save('postgresql.sql.gz', gzipSync(dump.replace(/^\\.*\n/gm, '')));

  saveJson('surface.json', { flags: await flagsOf(site), ...(await tour(site, token, first)) });
} finally {
  await postgres.stop();
  await site.close();
}
