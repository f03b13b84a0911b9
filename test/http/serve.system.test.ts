import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from '@jest/globals';
import supertest from 'supertest';
import { flats, toCsv } from '../support/networks.js';
import { newSite } from '../support/site.js';
import { MAIN, until } from '../support/wifleet.js';

test('with a certificate it serves HTTPS, and marks its cookie Secure', async () => {
  const site = await newSite();
  const [cert, key] = [join(site.folder, 'cert.pem'), join(site.folder, 'key.pem')];
  const subject = ['-subj', '/CN=wifleet', '-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync(
    'openssl',
    ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject],
    { stdio: 'ignore' },
  );

  const { url, link } = await site.serve('--tls-cert', cert, '--tls-key', key);

  const { headers } = await supertest(url).get(link.slice(url.length)).ca(readFileSync(cert));
  expect(url).toMatch(/^https:/);
  expect(headers['set-cookie'][0]).toContain('Secure');
  expect(
    (await site.run('serve', '--port', '0', '--tls-cert', key, '--tls-key', cert)).stderr,
  ).toContain('not a PEM certificate');
});

test('beyond loopback without TLS it warns', async () => {
  const site = await newSite();
  // In a network namespace of its own, so that "every address" is none of this machine's.
  const args = [
    '--user',
    '--map-root-user',
    '--net',
    process.execPath,
    MAIN,
    'serve',
    '--host',
    '0.0.0.0',
    '--port',
    '0',
  ];
  const child = spawn('unshare', args, { env: site.env });
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));

  await until(() => stderr || child.exitCode !== null).finally(() => child.kill());

  expect(stderr).toMatch(/without TLS.*--tls-cert/);
});

test('a terminal gets a live line for each tablet, with percent and rate', async () => {
  const site = await newSite();
  await site.rack.add({ serial: 'SLOW', pushBytesPerSecond: 2000, radioMs: 400 });
  await site.run('import', site.file('a.csv', toCsv(flats(10))));

  const terminal = spawn(
    'script',
    ['-qec', `stty cols 100 rows 30; "${process.execPath}" "${MAIN}" provision --all`, '/dev/null'],
    { env: site.env },
  );
  const [screen] = await Promise.all([text(terminal.stdout), once(terminal, 'exit')]);

  expect(screen).toMatch(
    /SLOW +stopping Wi-Fi[^]*SLOW +pushing \d+% at \d+ kB\/s[^]*SLOW: provisioned/,
  );
  expect(screen).toContain('\x1b[2K');
});
