// The console's requests on a new database and after three years, and beside a large import.
// Alone: npx tsx test/bench/years.ts
import { readFileSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { Settings } from '../../src/common/settings.js';
import { withDatabase } from '../../src/database/open.js';
import { repeatRun } from '../support/history.js';
import { flats, toCsv } from '../support/networks.js';
import type { Site } from '../support/wifleet.js';
import { percentile, report, seconds } from './measure.js';
import { withScenario } from './scenario.js';

const RUNS = 30_000;
const DAYS = 3 * 365;
const ACTIVITIES = 3000;
/** A full page of each list, so that both databases answer with as much. */
const PAGE = 25;
const ROUNDS = 40;
const ROWS = 50_000;
const LONGEST_STALL_MS = 200;

const ms = (value: number) => `${value.toFixed(value < 20 ? 1 : 0)} ms`;
const spread = (count: number, days: number) =>
  Array.from({ length: count }, (_, n) => (days * (count - n)) / count);

async function addActivity(site: Site, count: number) {
  const data = spread(count, DAYS).map((age, n) => ({
    id: `${count}-${n}`,
    at: new Date(Date.now() - age * 86_400_000),
    actor: 'bench',
    action: 'reveal',
    summary: 'Saw the password of "Flat 1"',
  }));
  await withDatabase(new Settings(site.env), ({ database }) =>
    database.client.activity.createMany({ data }),
  );
}

async function serve(site: Site, token: string) {
  const { url, stop } = await site.serve();
  const call = (path: string, body?: Buffer) =>
    seconds(async () => {
      const headers = { authorization: `Bearer ${token}` };
      const response = await fetch(url + path, { headers, method: body ? 'POST' : 'GET', body });
      await response.arrayBuffer();
      if (!response.ok) throw new Error(`${path} answered ${response.status}`);
    }).then((time) => time * 1000);

  /** The longest that the service keeps another request waiting during `work`. */
  async function stallDuring(work: () => Promise<unknown>) {
    let [longest, isOver] = [0, false];
    const done = work().finally(() => (isOver = true));
    done.catch(() => undefined);
    for (; !isOver; await sleep(10)) longest = Math.max(longest, await call('/health'));
    await done;
    return longest;
  }
  return { call, stallDuring, stop };
}

function pages(serial: string, runId: string) {
  return {
    Fleet: ['devices?limit=5000', 'stations', 'groups', 'runs?running=true'],
    Networks: [`networks?limit=${PAGE}`],
    Tablet: [
      `devices/${serial}`,
      `devices/${serial}/backups`,
      `runs?device=${serial}&limit=${PAGE}`,
    ],
    History: [`runs?limit=${PAGE}`, `activity?limit=${PAGE}`],
    Run: [`runs/${runId}?findings=false`],
  };
}

function reportStall(what: string, stall: number) {
  const target = { text: `under ${LONGEST_STALL_MS} ms`, met: stall < LONGEST_STALL_MS };
  report(`Longest wait of another request during ${what}`, ms(stall), target);
}

export async function years() {
  await withScenario({}, async ({ site, tablets }) => {
    await site.must('database', 'keep-history', '--days', 'forever');
    const provisioning = (await site.must('provision', '--all', '--json')).json.id;
    const audit = (await site.must('audit', '--json')).json.id;
    const token = (await site.must('token', 'create', 'bench')).stdout.trim();
    await repeatRun(site, provisioning, spread(PAGE, 1));
    await addActivity(site, PAGE);

    // Both run at once and take turns, so that a busy moment slows them alike.
    const copy = `${site.folder}/new.db`;
    await site.must('database', 'backup', copy);
    await repeatRun(site, audit, spread(RUNS, DAYS));
    await addActivity(site, ACTIVITIES);
    const megabytes = Math.round(statSync(site.inHome('wifleet.db')).size / 1e6);
    const old = await serve(site, token);
    site.env.WIFLEET_KEY = readFileSync(site.inHome('wifleet.key'), 'utf8');
    site.env.WIFLEET_HOME = `${site.folder}/new`;
    await site.must('database', 'restore', copy);
    const fresh = await serve(site, token);

    const requests = Object.entries(pages(tablets[0].serial, audit));
    for (const [page, paths] of requests) {
      const medians = [];
      for (const path of paths) {
        const times: [number[], number[]] = [[], []];
        for (let round = 0; round < ROUNDS; round++)
          for (const [index, { call }] of [fresh, old].entries())
            times[index].push(await call(`/api/${path}`));
        medians.push(times.map((some) => percentile(some, 0.5)));
      }
      const [before, after] = medians.sort((a, b) => b[1] / b[0] - a[1] / a[0])[0];
      report(
        `${page} page after ${RUNS.toLocaleString('en')} runs (${megabytes} MB): its most slowed request`,
        `${ms(after)}, against ${ms(before)} when new`,
        { text: 'within 2x', met: after <= 2 * before },
      );
    }
    const everyPage = async () => {
      for (const path of [...requests.flatMap(([, paths]) => paths), `runs?offset=${RUNS - PAGE}`])
        await old.call(`/api/${path}`);
    };
    reportStall('those pages', await old.stallDuring(everyPage));

    const csv = toCsv(flats(ROWS));
    const rows = `${ROWS.toLocaleString('en')} rows`;
    reportStall(`an import of ${rows}`, await old.stallDuring(() => old.call('/api/imports', csv)));
    reportStall('their export', await old.stallDuring(() => old.call('/api/export')));
    await Promise.all([old.stop(), fresh.stop()]);
  });
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) await years();
