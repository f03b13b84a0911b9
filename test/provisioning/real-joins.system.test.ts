// The files that wifleet writes, on Linux's real Wi-Fi stack.
import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { toCsv } from '../support/networks.js';
import { Site } from '../support/wifleet.js';
import { createAuthority } from '../support/air/certificates.js';
import { meet, type AccessPoint } from '../support/air/machine.js';
import { JOINS, ON_TABLET, REFUSALS, TOO_NEW, USERS, WITH_OWN_CA } from '../support/air/trials.js';

const WIFI_FOLDER = '/data/misc/wifi';
const logs = new Map<AccessPoint, string>();
let site: Site;

async function wifleet(...args: string[]) {
  const { code, stdout, stderr } = await site.run(...args);
  if (code !== 0) throw new Error(`wifleet ${args.join(' ')}:\n${stdout}${stderr}`);
  return stdout;
}

/** The tablet's own blocks and files, and `render`'s blocks for what Android 7.1 cannot hold. */
async function provision(ownCaFile: string) {
  const tablet = await site.rack.add({ api: 25 });
  await wifleet('import', site.file('new.csv', toCsv(TOO_NEW)));
  const rendered = await wifleet('render');
  await wifleet('import', site.file('tablet.csv', toCsv(ON_TABLET)));
  for (const ssid of WITH_OWN_CA) await wifleet('networks', 'set', ssid, '--ca-file', ownCaFile);
  await wifleet('provision', '--all');
  const conf = tablet.readStore();
  const paths = readdirSync(tablet.hostPath(WIFI_FOLDER)).map((name) => `${WIFI_FOLDER}/${name}`);
  return {
    // The lines before the blocks are for Android's driver and sockets.
    blocks: Buffer.concat([conf.subarray(conf.indexOf('network={')), Buffer.from(rendered)]),
    files: Object.fromEntries(paths.map((path) => [path, readFileSync(tablet.hostPath(path))])),
  };
}

beforeAll(async () => {
  site = await Site.create();
  const publicCa = await createAuthority(site.folder, 'Public CA');
  const ownCa = await createAuthority(site.folder, 'Campus CA');
  const { blocks, files } = await provision(ownCa.file);
  const points = [...JOINS, ...REFUSALS].map(([, point]) => point);
  const results = await meet(site.folder, blocks, points, {
    ...files,
    [`/system/etc/security/cacerts/${publicCa.hashedName}`]: publicCa.pem,
    '/radius/users': USERS,
    '/radius/public': await publicCa.issue('radius.campus.test'),
    '/radius/other-domain': await publicCa.issue('radius.not-campus.test'),
    '/radius/own': await ownCa.issue('radius.campus.test'),
  });
  for (const [index, point] of points.entries()) logs.set(point, results[index]);
}, 1_200_000);

afterAll(() => site.close());

test.each(JOINS)('joins %s', (_, point) => {
  expect(logs.get(point)).toContain('CTRL-EVENT-CONNECTED');
});

test.each(REFUSALS)('refuses %s', (_, point, reason) => {
  expect(logs.get(point)).toMatch(reason);
  expect(logs.get(point)).not.toContain('CTRL-EVENT-CONNECTED');
});
