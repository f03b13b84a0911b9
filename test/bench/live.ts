import { report, timeCommand } from './measure.js';
import { type Scenario, TABLETS_TO_A_STATION, withScenario } from './scenario.js';

const FRAMEWORK_START_MS = 20_000;

const total = ({ tablets }: Scenario, count: (tablet: Scenario['tablets'][0]) => number) =>
  tablets.reduce((sum, tablet) => sum + count(tablet), 0);

/** One new password on rooted Android 14 tablets, by each method. */
async function onePassword() {
  await withScenario({ api: 34 }, async (scenario) => {
    const { site, tablets } = scenario;
    await timeCommand(site, 'provision', '--all');
    for (const tablet of tablets) tablet.loadMs = FRAMEWORK_START_MS;
    const change = async (method: string) => {
      const password = `changed-by-${method}`;
      await site.start(['networks', 'set', 'Flat 1'], { input: password }).done;
      const count = () => [
        total(scenario, ({ starts }) => starts),
        total(scenario, ({ requests }) => requests.length),
      ];
      const before = count();
      const time = await timeCommand(site, 'provision', '--all', '--method', method);
      if (!tablets.every((tablet) => tablet.holds('Flat 1', password)))
        throw new Error('A tablet lacks the new password');
      const [restarts, requests] = count().map(
        (sum, at) => (sum - before[at]) / TABLETS_TO_A_STATION,
      );
      report(
        `One new password on 28 tablets, \`--method ${method}\``,
        `${time.toFixed(1)} s; ${restarts.toFixed(1)} restarts and ${requests.toFixed(1)} requests each`,
      );
      return time;
    };
    const live = await change('auto');
    const ratio = (await change('store')) / live;
    report('The live method against the store method', `${ratio.toFixed(1)}x`, {
      text: 'at least 5x',
      met: ratio >= 5,
    });
  });
}

async function withoutRoot() {
  for (const networks of [28, 285]) {
    await withScenario(
      { api: 35, root: 'none', tablets: 1, networks },
      async ({ site, tablets, requireProvisioned }) => {
        const time = await timeCommand(site, 'provision', '--all', '--without-root');
        requireProvisioned();
        report(
          `${networks} networks onto one tablet without root`,
          `${time.toFixed(1)} s, ${tablets[0].requests.length} requests`,
        );
      },
    );
  }
}

export async function live() {
  await onePassword();
  await withoutRoot();
}
