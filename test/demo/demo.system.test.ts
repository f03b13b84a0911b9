import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@jest/globals';
import supertest from 'supertest';
import { until } from '../support/wifleet.js';

test('the demo tells its story, and ends on a console with two tablets to mend', async () => {
  const script = fileURLToPath(new URL('demo.ts', import.meta.url));
  const demo = spawn(process.execPath, ['--import', 'tsx', script], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const exit = once(demo, 'exit');
  let output = '';
  demo.stdout.on('data', (chunk) => (output += chunk));
  try {
    await until(() => /code=\S+\n/.test(output) || demo.exitCode !== null, 240_000);
    const link = new URL(/http\S+code=\S+/.exec(output)?.[0] ?? output);
    const browser = supertest.agent(link.origin);

    expect((await browser.get(link.pathname + link.search).redirects(1)).text).toContain('<script');
    const states = (await browser.get('/api/devices')).body.items.map(({ state }) => state);
    expect(states.sort()).toEqual(['drifted', 'drifted', ...Array(9).fill('in-sync')]);
    const health = (await browser.get('/api/networks/health?limit=5000')).body.items.map(
      ({ state }) => state,
    );
    expect(health.filter((state) => state !== 'untried').sort()).toEqual([
      'refused',
      'works',
      'works',
    ]);
    expect(output).toMatch(/DEMO11: provisioned.*1 changed.*no restart/);
  } finally {
    demo.kill();
  }
  expect(await exit).toEqual([0, null]);
});
