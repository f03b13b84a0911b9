import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { flats, toCsv } from '../support/networks.js';
import { closeAfterTest, newSite } from '../support/site.js';
import { type Site, until } from '../support/wifleet.js';

/** Its browser only notes its command line, and its background service is stopped after the test. */
async function siteWithBrowser() {
  const site = await newSite();
  closeAfterTest({ close: async () => void (await site.run('stop')) });
  const calls = site.file('browser-calls', '');
  site.env.BROWSER = site.file('browser', `#!/bin/sh\necho "$@" >> '${calls}'\n`);
  chmodSync(site.env.BROWSER, 0o700);
  return { site, browserCalls: () => readFileSync(calls, 'utf8').split('\n').slice(0, -1) };
}

function recordsOf(site: Site) {
  return readdirSync(site.inHome('service'))
    .filter((name) => /^running-.*json$/.test(name))
    .map((name) => join(site.inHome('service'), name))
    .map((file) => ({ file, ...JSON.parse(readFileSync(file, 'utf8')) }));
}

/** Another program, which keeps all that it is sent and answers as a web server would. */
async function squat(port: number) {
  const heard: Buffer[] = [];
  const server = createServer((socket) =>
    socket
      .on('error', () => undefined)
      .on('data', (bytes) => {
        heard.push(bytes);
        socket.end('HTTP/1.1 200 OK\r\n\r\n{"status":"ok"}');
      }),
  );
  await once(server.listen(port, '127.0.0.1'), 'listening');
  closeAfterTest({ close: async () => void server.close() });
  return { port: (server.address() as AddressInfo).port, heard };
}

const urlIn = ({ stdout }: { stdout: string }) => /http:\/\/[\d.:]+/.exec(stdout)![0];

test('two calls at once start one service, and each signs a browser in through a private file', async () => {
  const { site, browserCalls } = await siteWithBrowser();

  const opened = await Promise.all([1, 2].map(() => site.must('open', '--port', '0')));

  const url = urlIn(opened[0]);
  expect(urlIn(opened[1])).toBe(url);
  expect(recordsOf(site)).toHaveLength(1);
  expect(statSync(recordsOf(site)[0].file).mode & 0o077).toBe(0);
  expect(browserCalls()).toHaveLength(2);
  for (const page of browserCalls()) {
    const [, link] = /url=([^"]+)/.exec(readFileSync(page, 'utf8'))!;
    const code = new URL(link).searchParams.get('code')!;
    expect(statSync(page).mode & 0o077).toBe(0);
    expect(page + opened.map(({ stdout, stderr }) => stdout + stderr).join()).not.toContain(code);
    const { headers } = await fetch(link, { redirect: 'manual' });
    const cookie = headers.get('set-cookie')!.split(';')[0];
    expect((await fetch(`${url}/api/session`, { headers: { cookie } })).status).toBe(200);
  }
  expect(readFileSync(site.inHome('service/service.log'), 'utf8')).not.toContain('code=');
  expect((await site.must('token', 'link')).stdout).toContain(`${url}/sign-in?code=`);

  expect((await site.must('stop')).stdout).toContain('has stopped');
  await expect(fetch(`${url}/health`)).rejects.toThrow();
  expect(recordsOf(site)).toEqual([]);
  expect((await site.must('stop')).stdout).toContain('not running');
  expect((await site.must('token', 'link')).stderr).toContain('not running');
});

test('programs that took over the ports of a killed service are given nothing', async () => {
  const { site, browserCalls } = await siteWithBrowser();
  const killed = await site.serve();
  const [record] = recordsOf(site);
  await killed.program.stop('SIGKILL');
  const [web, control] = [await squat(killed.port), await squat(record.port)];
  // Its process id has gone to another program too, and its lock was left behind.
  writeFileSync(record.file, JSON.stringify({ ...record, pid: process.pid }));
  writeFileSync(site.inHome('service/starting.lock'), String(record.pid));

  const url = urlIn(await site.must('open', '--port', String(web.port)));

  expect(url).not.toBe(killed.url);
  expect(readFileSync(browserCalls()[0], 'utf8')).toContain(`${url}/sign-in`);
  expect(web.heard).toEqual([]);
  const heard = Buffer.concat(control.heard);
  expect(heard.length).toBeGreaterThan(0);
  for (const secret of [record.key, Buffer.from(record.key, 'hex'), 'status'])
    expect(heard.includes(secret)).toBe(false);
});

test('a command with the wrong key cannot stop a service', async () => {
  const site = await newSite();
  const { url } = await site.serve();
  const [record] = recordsOf(site);
  writeFileSync(record.file, JSON.stringify({ ...record, key: '00'.repeat(32) }));

  expect((await site.must('stop')).stdout).toContain('not running');

  expect((await fetch(`${url}/health`)).status).toBe(200);
});

test('a start that fails says why, and so does a browser that is missing', async () => {
  const { site, browserCalls } = await siteWithBrowser();
  const env = { BROWSER: join(site.folder, 'no-browser') };
  const noBrowser = await site.start(['open', '--port', '0'], { env }).done;
  expect(noBrowser.code).toBe(1);
  expect(noBrowser.stderr).toContain('No browser could be started');
  await site.must('stop');
  rmSync(site.inHome('wifleet.key'));

  const { code, stderr } = await site.run('open', '--port', '0');

  expect(code).toBe(1);
  expect(stderr).toMatch(/did not start.*KEY_MISSING.*wifleet\.key/);
  expect(browserCalls()).toEqual([]);
});

test('stop finds "serve" too, and returns when the tablet being written is finished', async () => {
  const site = await newSite();
  const tablet = await site.rack.add({ api: 25, pushBytesPerSecond: 500 });
  await site.must('import', site.file('a.csv', toCsv(flats(10))));
  const { program } = await site.serve('--enrol');
  await until(() => !tablet.radio.wifiUp);

  await site.must('stop');

  expect(tablet.radio.wifiUp).toBe(true);
  expect(tablet.loaded.length).toBeGreaterThanOrEqual(10);
  expect((await program.done).code).toBe(0);
  expect(program.stdout).toContain(': provisioned');
});
