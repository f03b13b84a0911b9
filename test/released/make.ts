// Makes the fixtures of one format version with that release and its own virtual tablets. Version 1
// is the commit 75c70b9, and version 2 is db686e0. The tests never run this.
//   mkdir old && git archive db686e0 | tar -x -C old && npm --prefix old run build
//   npx tsx test/released/make.ts 2 old
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { makeCa } from '../support/make-ca.js';
import { startPostgres } from '../support/postgres.js';
import type { Site } from '../support/wifleet.js';
import type { VirtualTablet } from '../virtual-tablet/index.js';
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

const version = Number(process.argv[2]);
const folder = new URL(`fixtures/version-${version}/`, import.meta.url);
mkdirSync(folder, { recursive: true });
const released = await import(resolve(process.argv[3], 'test/support/wifleet.ts'));
// Without a user name, so that the history names no real account.
const anonymous = `import os from 'node:os'; import { syncBuiltinESMExports } from 'node:module';
  os.userInfo = () => ({ username: 'admin' }); os.hostname = () => 'desk'; syncBuiltinESMExports();`;
const site: Site = await released.Site.create({
  NODE_OPTIONS: `--import=data:text/javascript;base64,${btoa(anonymous)}`,
});
const postgres = await startPostgres();
const save = (name: string, content: string | Buffer) =>
  writeFileSync(new URL(name, folder), content);
const saveJson = (name: string, value: object) => save(name, `${JSON.stringify(value, null, 1)}\n`);
const run = async (...args: string[]) => {
  const program = await site.run(...args);
  if (program.code !== 0) throw new Error(`${args.join(' ')}: ${program.stdout}${program.stderr}`);
  return program;
};

const inHome = (name: string) => join(site.env.WIFLEET_HOME!, name);

function sideFilesOf(tablet: VirtualTablet) {
  const files = ['/data/misc/wifi', '/data/vendor/wifi/wpa']
    .filter((place) => existsSync(tablet.hostPath(place)))
    .flatMap((place) => readdirSync(tablet.hostPath(place)).map((name) => `${place}/${name}`))
    .filter((path) => /\.(txt|pem)$/.test(path));
  return Object.fromEntries(
    files.map((path) => [path, readFileSync(tablet.hostPath(path), 'base64')]),
  );
}

/** Version 2 can store side files, evidence of joins, and a tablet that has no root. */
async function useVersion2() {
  // The default limit would delete the recorded runs as the fixture ages.
  await run('database', 'keep-history', '--days', '9999', '--detail-days', '9000');
  const ca = site.file('ca.pem', makeCa('Example Campus CA', new Date('2046-01-01')).pem);
  await run('networks', 'set', 'Staff', '--ca-file', ca);
  await run('networks', 'set', 'Flat 1', '--proxy', 'proxy.example.edu:3128');
  await site.rack.add({ serial: 'T31', api: 31, hardwareId: 'cid31', root: 'none' });
  await run('devices', 'set', 'T31', '--without-root', 'yes');
}

try {
  for (const api of [25, 27, 33])
    await site.rack.add({ serial: `T${api}`, api, hardwareId: `cid${api}` });
  await run('import', site.file('networks.csv', NETWORKS));
  if (version >= 2) await useVersion2();
  const first = (await run('provision', '--all', '--json')).json.id;
  await run('devices', 'set', 'T25', '--name', 'Front desk');
  await run('import', site.file('change.csv', 'ssid,password\nFlat 2,changed-secret\n'));
  await run('provision', '--all');
  if (version >= 2) {
    site.rack.tablets[1].inRange = { 'Flat 1': 'door-secret-1' };
    await run('database', 'backup', join(site.folder, 'backup.db'));
    save('backup.db.gz', gzipSync(readFileSync(join(site.folder, 'backup.db'))));
    await run('database', 'rotate-key');
  }
  await run('audit');
  if (version >= 2) save('tablets.csv', (await run('devices', 'export')).stdout);
  const token = (await run('token', 'create', 'nightly')).stdout.trim();
  save('export.csv', (await run('export')).stdout);
  saveJson('installation.json', {
    key: readFileSync(inHome('wifleet.key'), 'utf8'),
    retiredKeys: Object.fromEntries(
      readdirSync(inHome(''))
        .filter((name) => name.includes('.retired-'))
        .map((name) => [name, readFileSync(inHome(name), 'utf8')]),
    ),
    token,
    networks: (await run('networks', 'list', '--show-secrets', '--json')).json,
    history: (await run('history', '--json')).json,
    firstRun: (await run('history', first, '--json')).json,
    tablets: site.rack.tablets.map((tablet) => ({
      serial: tablet.serial,
      api: tablet.api,
      hardwareId: `cid${tablet.api}`,
      root: tablet.root,
      store: tablet.readStore().toString(),
      sideFiles: sideFilesOf(tablet),
    })),
  });
  save('wifleet.db.gz', gzipSync(readFileSync(inHome('wifleet.db'))));

  const DATABASE_URL = await postgres.createDatabase();
  await site.start(['database', 'move'], { env: { DATABASE_URL } }).done;
  const dump = execFileSync('pg_dump', ['--inserts', '--no-owner', DATABASE_URL]).toString();
  // Without psql's own commands, so that any client can load it.
  save('postgresql.sql.gz', gzipSync(dump.replace(/^\\.*\n/gm, '')));

  rmSync(inHome('wifleet.db.moved'), { force: true });
  saveJson('surface.json', {
    flags: await flagsOf(site),
    ...(await tour(site, token, first, version)),
  });
} finally {
  await postgres.stop();
  await site.close();
}
