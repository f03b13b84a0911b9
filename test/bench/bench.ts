// `npm run bench [-- PART...]` prints the table in docs/reference/performance.md.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism, cpus } from 'node:os';
import { until } from '../support/wifleet.js';
import { live } from './live.js';
import { hasAdb, provisionByHand } from './manual.js';
import { keepOneCoreFor, median, percentile, report, seconds, timeCommand } from './measure.js';
import { type Scenario, TABLET, TABLETS_TO_A_STATION, withScenario } from './scenario.js';
import { status } from './status.js';
import { years } from './years.js';

const s = (value: number) => `${value.toFixed(value < 1 ? 2 : 1)} s`;
const under = (value: number, limit: number, unit: string) => ({
  text: `under ${limit} ${unit}`,
  met: value < limit,
});

async function provision({ site, usage, requireProvisioned }: Scenario) {
  const wall = await timeCommand(site, 'provision', '--all');
  requireProvisioned();
  return { wall, ...usage() };
}

async function commands() {
  await withScenario({ tablets: 0 }, async ({ site }) => {
    const help = await median(5, () => timeCommand(site, '--help'));
    const list = await median(5, () => timeCommand(site, 'networks', 'list'));
    report('`wifleet --help`', s(help), under(help, 0.2, 's'));
    report('`wifleet networks list`', s(list), under(list, 1, 's'));
  });
  for (const [networks, limit] of [
    [285, 1.5],
    [2850, 3],
  ]) {
    const time = await median(3, () =>
      withScenario({ networks, tablets: 0 }, async (one) => one.importSeconds),
    );
    report(`Import ${networks} rows into a new database`, s(time), under(time, limit, 's'));
  }
}

async function manual() {
  const ours = await withScenario({}, async (scenario) => {
    const { wall } = await provision(scenario);
    const requests = () =>
      scenario.tablets.reduce((sum, tablet) => sum + tablet.requests.length, 0);
    const before = requests();
    const audit = await timeCommand(scenario.site, 'audit');
    report('Provision 28 tablets', s(wall));
    report(
      'Audit 28 tablets',
      `${s(audit)}, ${(requests() - before) / TABLETS_TO_A_STATION} requests each`,
    );
    return wall;
  });
  if (!(await hasAdb())) return report('Manual procedure', 'not measured: adb is not installed');
  await withScenario(
    { tablets: TABLETS_TO_A_STATION + 1 },
    async ({ site, tablets, requireProvisioned }) => {
      const file = site.file(
        'manual.conf',
        `${tablets[0].readStore()}\n${(await site.run('render')).stdout}`,
      );
      const byHand = (some: typeof tablets) =>
        seconds(() =>
          Promise.all(some.map(({ serial }) => provisionByHand(site.rack.port, serial, file))),
        );
      const [one, together] = [await byHand(tablets.slice(0, 1)), await byHand(tablets.slice(1))];
      requireProvisioned();
      report(
        'Manual procedure, one tablet',
        `${s(one)}; wifleet is ${((one * TABLETS_TO_A_STATION) / ours).toFixed(1)}x 28 of them`,
      );
      report(
        'Manual procedure, 28 in parallel',
        `${s(together)}; wifleet is ${(together / ours).toFixed(2)}x`,
      );
    },
  );
}

async function scale(api: number, sizes: { stations?: number; networks?: number }[]) {
  const usual = await withScenario({ api }, provision);
  const describe = ({ wall, cpuSeconds, megabytes }: typeof usual) =>
    `${s(wall)}, ${s(cpuSeconds)} of CPU, ${Math.round(megabytes)} MB`;
  report(`API ${api}: 28 tablets, 285 networks`, describe(usual));
  for (const size of sizes) {
    const large = await withScenario({ api, ...size }, provision);
    // Each size is ten times the usual one.
    const [wall, cpu] = [large.wall / 10 / usual.wall, large.cpuSeconds / 10 / usual.cpuSeconds];
    report(
      `API ${api}: ${size.stations ? '280 tablets on 10 stations' : '2,850 networks on 28 tablets'}`,
      `${describe(large)}; for each, ${wall.toFixed(2)}x the time and ${cpu.toFixed(2)}x the CPU`,
      {
        text: 'within 1.5x, under 500 MB',
        met: Math.max(wall, cpu) <= 1.5 && large.megabytes < 500,
      },
    );
  }
}

async function latency() {
  await withScenario({ stations: 10 }, async ({ site, usage, requireProvisioned }) => {
    const token = (await site.run('token', 'create', 'bench')).stdout.trim();
    const { url, stop, program } = await site.serve();
    const probe = fork(new URL('latency-probe.ts', import.meta.url));
    const unpin = keepOneCoreFor([program.child.pid, probe.pid]);
    probe.send({ url, token });
    const [times] = await Promise.race([
      once(probe, 'message'),
      once(probe, 'close').then(() => []),
    ]);
    unpin?.();
    if (!times) throw new Error('The latency probe failed');
    await stop();
    requireProvisioned();
    const [p50, p95] = [percentile(times, 0.5), percentile(times, 0.95)].map(Math.round);
    const figure = `p95 ${p95} ms, median ${p50} ms of ${times.length}; service ${Math.round(usage().megabytes)} MB, ${unpin ? 'on a core of its own' : 'sharing cores with the tablets'}`;
    report('`GET /api/devices` (all 280) during the 280-tablet run', figure, under(p95, 100, 'ms'));
  });
}

async function watch() {
  for (const [api, how] of [
    [25, 'inotifyd'],
    [22, 'polling'],
  ] as const) {
    await withScenario({ api, tablets: 1 }, async (scenario) => {
      await provision(scenario);
      const program = scenario.site.start(['watch']);
      await until(() => program.stdout.includes('in-sync'));
      let forgotten = 0;
      const time = await median(5, () => {
        scenario.tablets[0].forgetNetwork(`Flat ${(forgotten += 1)}`);
        return seconds(() => until(() => program.stdout.includes(`drifted: ${forgotten} `)));
      });
      report(`Watch reports drift, by ${how}`, s(time), under(time, 3, 's'));
    });
  }
}

const PARTS = {
  commands,
  manual,
  live,
  scale: () => scale(25, [{ stations: 10 }, { networks: 2850 }]),
  xml: () => scale(27, [{ stations: 10 }, { networks: 2850 }]),
  latency,
  watch,
  years,
  status,
};
const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = asked.find((name) => !(name in PARTS));
if (unknown)
  throw new Error(`There is no part "${unknown}". Choose from ${Object.keys(PARTS).join(', ')}.`);

console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}.`);
console.log(
  `Virtual tablets: ${TABLET.radioMs} ms to switch the radio, ${TABLET.requestMs} ms for each request.\n`,
);
console.log('| Measure | Result | Target |\n| --- | --- | --- |');
for (const name of asked) await PARTS[name]();
