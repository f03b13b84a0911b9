// `status` and the Fleet page beside `devices`, for a large fleet that is away and out of date.
// Alone: npx tsx test/bench/status.ts
// With BENCH_BASELINE set to an earlier release's dist/main.js, its `devices` is the yardstick.
import { execFile } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import Sqlite from 'libsql';
import { flats, toCsv } from '../support/networks.js';
import { MAIN, Site } from '../support/wifleet.js';
import { median, recordUsage, report, seconds } from './measure.js';

const TABLETS = 280;
const NETWORKS = 2850;
const CHANGED = 285;
/** Tablets come in at different times, so they hold different lists: one for each week of a year. */
const LISTS = 52;
const JOINS_EACH = 50;
const ROUNDS = 3;
const FLEET_PAGE = [
  'session',
  'devices?brief=true&limit=5000',
  'status',
  'stations',
  'groups',
  'networks?limit=1',
  'runs?running=true',
];

async function run(main: string, { env }: Site, args: string[], expectedCode = 0) {
  const {
    code = 0,
    stdout,
    stderr,
  } = await promisify(execFile)(process.execPath, [main, ...args], { env }).catch(
    (failure) => failure,
  );
  if (code !== expectedCode)
    throw new Error(`wifleet ${args[0]} gave ${code}:\n${stdout}${stderr}`);
}

/** One tablet is really provisioned, by that release, and its row is copied. */
async function seed(main: string, site: Site) {
  const sheet = flats(NETWORKS);
  await run(main, site, ['import', site.file('first.csv', toCsv(sheet))]);
  const tablet = await site.rack.add({ api: 27 });
  await run(main, site, ['provision', '--all']);
  tablet.unplug();

  const database = new Sqlite(site.inHome('wifleet.db'));
  const [row] = database.prepare('SELECT * FROM Tablet').all() as Record<string, string>[];
  const columns = Object.keys(row);
  const insert = database.prepare(
    `INSERT INTO Tablet (${columns.map((name) => `"${name}"`).join()}) VALUES (${columns.map(() => '?').join()})`,
  );
  const { lookedAt, networks } = JSON.parse(row.joins);
  const evidence = Object.entries<object>(networks);
  const proof = {
    verdict: 'joined',
    reason: null,
    firstSeenAt: lookedAt,
    after: 0,
    before: lookedAt,
  };
  database.exec('BEGIN');
  for (let n = 1; n < TABLETS; n += 1) {
    const joined = evidence.slice(n * 9, n * 9 + JOINS_EACH);
    const proven = Object.fromEntries(joined.map(([ssid, known]) => [ssid, { ...known, proof }]));
    // The last tablet was refused, so that every tablet's evidence has to be weighed.
    if (n === TABLETS - 1) proven[joined[0][0]].proof = { ...proof, verdict: 'refused' };
    const copy = {
      ...row,
      serial: `AWAY${n}`,
      reportedSerial: `AWAY${n}`,
      managed: row.managed + ' '.repeat(n % LISTS),
      holdingsHash: `list ${n % LISTS}`,
      joins: JSON.stringify({ lookedAt, networks: { ...networks, ...proven } }),
      proofs: JSON.stringify({ lookedAt, networks: proven }),
    };
    insert.run(columns.map((name) => copy[name]));
  }
  database.exec('COMMIT');
  database.exec('PRAGMA wal_checkpoint(TRUNCATE)');
  database.close();

  const changes = sheet
    .slice(0, CHANGED)
    .map((one) => ({ ...one, password: `new-${one.password}` }));
  await run(main, site, ['import', site.file('later.csv', toCsv(changes))]);
}

async function withFleet<T>(main: string, work: (site: Site) => Promise<T>) {
  const site = await Site.create();
  try {
    await seed(main, site);
    return await work(site);
  } finally {
    await site.close();
  }
}

/** A busy computer stretches the time far more than the CPU time, so that is reported too. */
async function time(main: string, site: Site, command: string, expectedCode?: number) {
  const usage = recordUsage(site);
  const wall = await median(ROUNDS, () => seconds(() => run(main, site, [command], expectedCode)));
  report(`CPU time of the next row's \`${command}\``, `${usage().cpuSeconds.toFixed(2)} s`);
  return wall;
}

async function timeFleetPage(site: Site) {
  const token = (await site.must('token', 'create', 'bench')).stdout.trim();
  const { url, stop } = await site.serve();
  const get = async (path: string) => {
    const response = await fetch(`${url}/api/${path}`, {
      headers: { authorization: `Bearer ${token}` },
    });
    if (!response.ok) throw new Error(`${path} answered ${response.status}`);
    return response.json();
  };
  const load = () => seconds(() => Promise.all(FLEET_PAGE.map(get)));
  const times = { first: await load(), later: await median(ROUNDS, load) };
  const lacking = (await get('status')).problems.filter(({ code }) => code === 'tablet-lacks');
  if (lacking.length !== TABLETS) throw new Error(`${lacking.length} tablets lack networks`);
  await stop();
  return times;
}

export async function status() {
  const baseline = process.env.BENCH_BASELINE;
  const s = (value: number) => `${value.toFixed(2)} s`;
  const compare = (what: string, value: number, yardstick: number) =>
    report(what, `${s(value)}, ${(value / yardstick).toFixed(2)}x`, {
      text: 'at most 2x `devices`',
      met: value <= 2 * yardstick,
    });

  const earlier =
    baseline &&
    (await withFleet(baseline, async (site) => {
      const devices = await time(baseline, site, 'devices');
      report('`wifleet devices` of the earlier release', s(devices));
      const once = await seconds(() => run(MAIN, site, ['status'], 2));
      report('`wifleet status`, once, as it upgrades that database', s(once));
      compare('`wifleet status`, after upgrading', await time(MAIN, site, 'status', 2), devices);
      return devices;
    }));
  await withFleet(MAIN, async (site) => {
    const devices = await time(MAIN, site, 'devices');
    const yardstick = earlier || devices;
    report(`\`wifleet devices\`: ${TABLETS} tablets, ${NETWORKS} networks`, s(devices));
    compare('`wifleet status`', await time(MAIN, site, 'status', 2), yardstick);
    const { first, later } = await timeFleetPage(site);
    compare("The Fleet page's requests, first after a start", first, yardstick);
    compare("The Fleet page's requests, later", later, yardstick);
  });
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) await status();
