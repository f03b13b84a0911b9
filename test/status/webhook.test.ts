import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, test } from '@jest/globals';
import { openServices } from '../../src/cli/services.js';
import { Settings } from '../../src/common/settings.js';
import { payloadFor } from '../../src/status/webhook/payload.js';
import { Fleet } from '../support/fleet.js';
import { closeAfterTest } from '../support/site.js';
import { until } from '../support/wifleet.js';

const patience = { timeoutMs: 30_000, retryAfterMs: [1, 1] };

/** A channel on loopback. It gives each of `answers` once, and then 200. */
async function channel(answers: (number | 'silence')[] = []) {
  const posts: string[] = [];
  const server = createServer(async (request, response) => {
    posts.push(await text(request));
    const answer = answers.shift() ?? 200;
    if (answer !== 'silence') response.writeHead(answer, { location: '/elsewhere' }).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  closeAfterTest({ close: async () => void server.close().closeAllConnections() });
  const { port } = server.address() as AddressInfo;
  return { posts, url: new URL(`http://127.0.0.1:${port}/hook/TOP-SECRET`) };
}

async function fleetWithAProblem() {
  const fleet = await Fleet.create();
  await fleet.add({ serial: 'T1' });
  await fleet.provision();
  await fleet.setPassword('Flat 1', 'a-new-secret');
  return fleet;
}

test('two services on one database post a problem once, and again if it comes back', async () => {
  const fleet = await fleetWithAProblem();
  const other = closeAfterTest(await openServices(new Settings(fleet.site.env)));
  const { url, posts } = await channel();
  const both = () =>
    Promise.all([fleet.services, other].map(({ webhook }) => webhook.postNew({ url, patience })));

  await both();
  await fleet.setPassword('Flat 2', 'a-new-secret');
  await both();
  expect(posts).toEqual([expect.stringContaining('Flat 1')]);
  expect(posts[0]).not.toContain('secret');

  await fleet.provision();
  await both();
  await fleet.setPassword('Flat 3', 'a-new-secret');
  await both();
  expect(posts.slice(1)).toEqual([expect.stringContaining('Flat 3')]);
});

test('retries are bounded, and what was not delivered is posted later', async () => {
  const { webhook } = (await fleetWithAProblem()).services;
  const { url, posts } = await channel([500, 429, 503, 302, 'silence', 500]);

  expect(await webhook.postNew({ url, patience })).toBe('it answered with status 503');
  expect(posts).toHaveLength(3);
  expect(await webhook.postNew({ url, patience })).toBe('it answered with status 302');
  expect(posts).toHaveLength(4);
  const brief = { timeoutMs: 1000, retryAfterMs: [] };
  expect(await webhook.postNew({ url, patience: brief })).toBe('it did not answer in time');
  expect(await webhook.postNew({ url, patience })).toBeUndefined();
  await webhook.postNew({ url, patience });
  expect(posts).toHaveLength(7);
});

test('serve posts, and neither its output nor its debug log has the URL', async () => {
  const { site } = await fleetWithAProblem();
  const { url, posts } = await channel([404]);
  site.env.WIFLEET_WEBHOOK_URL = url.href;
  site.env.WIFLEET_DEBUG = site.file('debug.log', '');

  const { program, stop } = await site.serve();
  await until(() => program.stderr.includes('status 404'));
  await stop();
  expect(program.stdout + program.stderr + readFileSync(site.env.WIFLEET_DEBUG)).not.toContain(
    'TOP-SECRET',
  );

  await site.serve();
  await until(() => posts.length === 2);
  expect(JSON.parse(posts[1]).text).toContain('"T1" lacks 1 network');
});

test('an address that is not a URL is refused without being repeated', () => {
  const read = () => new Settings({ WIFLEET_WEBHOOK_URL: 'hooks/TOP-SECRET' }).webhookUrl;
  expect(read).toThrow(/^WIFLEET_WEBHOOK_URL is not a web address(?!.*TOP-SECRET)/);
});

// These only build a body. Nothing is sent.
test.each([
  ['https://hooks.slack.com/services/x', ['text', 'mrkdwn', 'blocks']],
  ['https://prod-1.westus.logic.azure.com/workflows/x', ['type', 'attachments']],
  ['https://a.4a.environment.api.powerplatform.com:443/x', ['type', 'attachments']],
  ['https://a.environment.api.gov.powerplatform.microsoft.us/x', ['type', 'attachments']],
  ['https://a.environment.api.appsplatform.us/x', ['type', 'attachments']],
  ['https://a.environment.api.powerplatform.partner.microsoftonline.cn/x', ['type', 'attachments']],
])('the body for %s is small, and has no mention or link', (address, keys) => {
  const message = `<!channel> <at>Ana</at> @here [pay](https://example.org) ${'漢'.repeat(5000)}`;
  const problems = Array(280).fill({ code: 'tablet-lacks', key: '', message });

  const payload = payloadFor(new URL(address), problems);

  const json = JSON.stringify(payload);
  expect(Object.keys(payload)).toEqual(keys);
  expect(json).not.toMatch(/<|@here|\]\(|:\/\/example|example\.org/);
  expect(json).toContain('And 265 more');
  expect(Buffer.byteLength(json)).toBeLessThan(keys.includes('attachments') ? 28_000 : 40_000);
});
