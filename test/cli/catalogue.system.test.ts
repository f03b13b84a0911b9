import { pbkdf2Sync } from 'node:crypto';
import { readdirSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { inDays, makeCa } from '../support/make-ca.js';
import { newSite } from '../support/site.js';
import { flats, toCsv } from '../support/networks.js';
import { CAMPUS_CSV } from '../support/wifleet.js';

const secrets = async (site) =>
  (await site.run('networks', 'list', '--show-secrets', '--json')).json;
const ssids = async (site) =>
  (await site.run('networks', 'list', '--json')).json.map(({ ssid }) => ssid);

test('the example imports, again unchanged, and no password is readable at rest or in a list', async () => {
  const site = await newSite();
  expect(await site.run('import', CAMPUS_CSV)).toMatchObject({
    code: 0,
    stderr: '',
    stdout: '285 added, 0 changed, 0 unchanged\n',
  });
  expect((await site.run('import', CAMPUS_CSV, '--json')).json).toMatchObject({
    added: 0,
    unchanged: 285,
  });
  const keys =
    (await site.run('render', '--derive-keys')).stdout.match(/(?<=psk=)[0-9a-f]{64}/g) ?? [];
  const passwords = (await secrets(site)).map(({ password }) => password).filter(Boolean);

  const home = String(site.env.WIFLEET_HOME);
  const stored = readdirSync(home)
    .map((name) => readFileSync(join(home, name), 'latin1'))
    .join();
  const listed =
    (await site.run('networks', 'list')).stdout +
    (await site.run('networks', 'list', '--json')).stdout;
  expect(keys.length).toBeGreaterThan(200);
  expect([...passwords, ...keys].filter((secret) => (stored + listed).includes(secret))).toEqual(
    [],
  );
});

test('a file with errors writes nothing and names them all, unless they are skipped', async () => {
  const site = await newSite();
  const file = site.file(
    'a.csv',
    'ssid,password,security\nGood,door-secret,\nApt 12,1234567,\nOdd,door-secret,wpa9\n',
  );

  const refused = await site.run('import', file, '--json');

  expect(refused.code).toBe(1);
  expect(refused.stderr).toMatch(/Row 3, password: "Apt 12" has 7 characters[^]*Row 4, security/);
  expect(refused.stderr + refused.stdout).not.toMatch(/1234567|door-secret/);
  expect(refused.json).toMatchObject({
    error: { code: 'IMPORT_INVALID' },
    errors: [{ row: 3 }, { row: 4 }],
  });
  expect(await ssids(site)).toEqual([]);
  expect(await site.run('import', file, '--skip-invalid')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('2 skipped'),
  });
  expect(await ssids(site)).toEqual(['Good']);
});

test('a re-import is previewed, replaces, and is undone around a later edit', async () => {
  const site = await newSite();
  await site.run('import', site.file('old.csv', toCsv(flats(3))));
  const before = await secrets(site);
  const next = site.file(
    'new.csv',
    'ssid,password\nFlat 1,a-new-secret\nFlat 2,a-new-secret\nFlat 4,door-secret-4\n',
  );

  const preview = await site.run('import', next, '--replace', '--dry-run');
  expect(preview.code).toBe(2);
  expect(preview.stdout).toMatch(/changed "Flat 1": password/);
  expect(preview.stdout).toMatch(/removed "Flat 3"/);
  expect(await secrets(site)).toEqual(before);

  await site.run('import', next, '--replace');
  expect(await ssids(site)).toEqual(['Flat 1', 'Flat 2', 'Flat 4']);
  await site.run('networks', 'set', 'Flat 2', '--note', 'edited since');

  expect((await site.run('import', '--undo', '--json')).json).toMatchObject({
    restored: 3,
    removed: 1,
    stays: [{ ssid: 'Flat 2', fields: ['note'] }],
  });
  expect(await secrets(site)).toEqual([
    before[0],
    { ...before[1], note: 'edited since' },
    before[2],
  ]);
  expect(
    (await site.run('import', site.file('empty.csv', 'ssid,password\n'), '--replace')).stderr,
  ).toContain('IMPORT_EMPTY');
});

test('a password comes from stdin or a file, exactly, and never from the command line', async () => {
  const site = await newSite();
  await site.start(['networks', 'set', 'Piped', '--hidden', '--group', 'North,south'], {
    input: ' $pw "quoted" \n',
  }).done;
  await site.run(
    'networks',
    'set',
    'Filed',
    '--password-file',
    site.file('pw', Buffer.from('\ufefffrom-notepad\r\n', 'utf16le')),
  );
  await site.run('networks', 'set', '--hex', 'ff00', '--security', 'open');
  const refused = await site.run('networks', 'set', 'Typed', '--password=on-the-command-line');

  expect(refused.code).toBe(1);
  expect(refused.stderr).not.toContain('on-the-command-line');
  expect(await secrets(site)).toMatchObject([
    { ssid: '\\xff\\x00', ssidHex: 'ff00', security: 'open' },
    { ssid: 'Filed', password: 'from-notepad' },
    { ssid: 'Piped', password: ' $pw "quoted" ', hidden: true, groups: ['north', 'south'] },
  ]);
  expect((await site.run('networks', 'remove', 'Filed', 'Missing')).stderr).toContain(
    'no "Missing"',
  );
  await site.run('networks', 'remove', 'Filed', 'Piped');
  expect(await ssids(site)).toHaveLength(1);
});

test('render gives what a group gets, with passphrases or derived keys', async () => {
  const site = await newSite();
  await site.run(
    'import',
    site.file('a.csv', toCsv(flats(3).map((flat, n) => ({ ...flat, groups: ['', 'a', 'b'][n] })))),
  );

  const plain = await site.run('render', '--group', 'a');
  const derived = await site.run('render', '--derive-keys');

  expect(plain.stdout.match(/psk=.*/g)).toEqual(['psk="door-secret-1"', 'psk="door-secret-2"']);
  expect(derived.stdout).toContain(
    `psk=${pbkdf2Sync('door-secret-3', 'Flat 3', 4096, 32, 'sha1').toString('hex')}`,
  );
  expect((await site.run('render', '--group', 'c')).stderr).toMatch(/Use one of "a", "b"/);
  expect((await site.run('history')).stdout).toContain('Rendered 3 networks with passwords');
});

test('an export imports into another installation exactly', async () => {
  const [site, other] = [await newSite(), await newSite()];
  const awkward = {
    ssid: '=cmd|x',
    password: '+00123456 ',
    note: '@note\nline two',
    groups: 'a;b',
    priority: '3',
  };
  await site.run('import', site.file('a.csv', toCsv([awkward, ...flats(2)])));
  const output = join(site.folder, 'export.csv');

  await site.run('export', '--output', output);
  await other.start(['import', '-'], { input: (await site.run('export')).stdout }).done;

  expect(await secrets(other)).toEqual(await secrets(site));
  expect(await ssids(other)).toHaveLength(3);
  expect(statSync(output).mode & 0o777).toBe(0o600);
});

test('a missing file and a huge one are refused with the cause', async () => {
  const site = await newSite();
  const huge = site.file('huge.csv', 'ssid,password\n');
  truncateSync(huge, 4 * 1024 ** 3);

  expect((await site.run('import', join(site.folder, 'nope.csv'))).stderr).toMatch(
    /FILE_UNREADABLE.*no such file/,
  );
  expect((await site.run('import', huge)).stderr).toMatch(/TOO_LARGE.*20 MB/);
});

test('options are set, listed and cleared by their flags, and a bad one names its flag', async () => {
  const site = await newSite();
  const ca = makeCa('Campus CA', inDays(10));
  const set = (...args: string[]) =>
    site.start(['networks', 'set', 'eduroam', ...args], { input: 'cart-secret' }).done;
  const added = await set(
    ...['--security', 'eap-wpa3', '--identity', 'cart', '--domain', 'example.edu'],
    ...['--ca-file', site.file('ca.cer', ca.der), '--proxy', 'proxy:8080', '--proxy-bypass', 'A,b'],
    ...['--mac', 'random', '--metered', 'no', '--auto-join', 'no'],
  );
  expect(added.stdout).toBe(`added "eduroam"\nCA "Campus CA", valid until ${ca.day}\n`);
  expect(added.stderr).toContain(`expires on ${ca.day}`);

  const [listed, port, empty] = await Promise.all([
    site.run('networks', 'list', '--expiring'),
    set('--proxy', 'proxy:0'),
    set('--ca-file', site.file('empty.pem', '')),
  ]);
  expect(listed.stdout).toMatch(/CA_CERT +PROXY +PROXY_BYPASS +MAC +METERED +AUTO_JOIN/);
  expect(listed.stdout).toMatch(/Campus CA, until \S+ +proxy:8080 +a,b +random +no +no/);
  expect(port).toMatchObject({ code: 1, stderr: expect.stringMatching(/--proxy: .*1 to 65535/) });
  expect(empty).toMatchObject({ code: 1, stderr: expect.stringMatching(/--ca-file: .*no cert/) });

  const { network } = (await set('--ca-file=', '--proxy=', '--mac=', '--json')).json;
  expect(Object.keys(network).slice(-3)).toEqual(['domain', 'metered', 'autoJoin']);
});
