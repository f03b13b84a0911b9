import { expect, test } from '@jest/globals';
import { unreachable } from '../../src/adb/adb-call.js';
import { withCure } from '../../src/cli/print/cures.js';
import { toFailure } from '../../src/common/errors.js';
import { Settings } from '../../src/common/settings.js';
import { diagnose } from '../../src/doctor/doctor.js';
import { doctorReport } from '../../src/doctor/report.js';
import { checkStations, checkUsb } from '../../src/doctor/station-checks.js';
import { toSsid } from '../../src/wifi/ssid.js';
import { Fleet } from '../support/fleet.js';
import { makeCa } from '../support/make-ca.js';

test('a CA is warned of once, from 30 days before it expires', async () => {
  const fleet = await Fleet.create();
  const inDays = (days: number) => makeCa(`CA ${days}`, new Date(Date.now() + days * 864e5)).pem;
  const [soon, later] = [inDays(29), inDays(31)];
  for (const [ssid, caCert] of Object.entries({ A: soon, B: soon, C: later })) {
    const eap = { identity: 'staff', domain: 'example.org', password: 'a password', caCert };
    await fleet.services.networks.set(toSsid(ssid), { security: 'eap', ...eap }, 'test');
  }

  const checks = await diagnose(new Settings(fleet.site.env));

  expect(checks.filter(({ subject }) => subject.startsWith('CA'))).toEqual([
    {
      subject: 'CA of "A", "B"',
      status: 'warning',
      message: expect.stringContaining('"CA 29" expires'),
    },
  ]);
});

test('with no tablet on Windows, the USB driver is named and the controller is not', () => {
  expect(checkUsb(0, 'win32').message).toContain('USB driver');
  expect(checkUsb(0, 'win32').message).not.toContain('controller');
  expect(checkUsb(0, 'linux').message).not.toContain('driver');
});

test('each tablet is given the methods that it allows', async () => {
  const fleet = await Fleet.create();
  const tablets = {
    OLD: [27, 'magisk'],
    NEW: [33, 'magisk'],
    COULD: [30, 'none'],
    CHOSE: [35, 'none'],
    CANNOT: [33, 'none'],
    LATER: [37, 'magisk'],
  } as const;
  for (const [serial, [api, root]] of Object.entries(tablets))
    await fleet.add({ serial, api, root });
  for (const serial of ['CHOSE', 'CANNOT'])
    await fleet.services.devices.set(serial, { withoutRoot: true }, 'test');

  const checks = await diagnose(new Settings(fleet.site.env));

  expect(checks.filter(({ methods }) => methods)).toMatchObject([
    { subject: 'tablet OLD', status: 'ok', methods: ['store'] },
    { subject: 'tablet NEW', status: 'ok', methods: ['store', 'live'] },
    {
      code: 'ROOT_MISSING',
      methods: ['live'],
      cure: { code: 'without-root' },
    },
    { subject: 'tablet CHOSE', status: 'ok', methods: ['live'] },
    { subject: 'tablet CANNOT', status: 'warning', methods: [] },
    { subject: 'tablet LATER', status: 'warning', methods: [] },
  ]);
});

test('tablets that will forget this computer, or that an MDM owns, are named beforehand', async () => {
  const fleet = await Fleet.create({ networks: [] });
  const forGood = { adb_allowed_connection_time: '0' };
  await fleet.add({ serial: 'OLD', api: 28 });
  await fleet.add({ serial: 'FORGETS1', api: 33 });
  await fleet.add({ serial: 'FORGETS2', api: 35, root: 'none' });
  await fleet.add({ serial: 'OWNED', api: 33, settings: forGood, deviceOwner: true });

  const checks = await diagnose(new Settings(fleet.site.env));

  expect(checks.filter(({ status }) => status === 'warning')).toMatchObject([
    {
      message: expect.stringMatching(
        /7 days.*"Disable adb authorization timeout".*Tablets: FORGETS1, FORGETS2\.$/,
      ),
    },
    { message: expect.stringMatching(/MDM.*Tablets: OWNED\.$/) },
  ]);
});

test('each number of the report is in the checks, and a plan is no failed run', async () => {
  const fleet = await Fleet.create();
  const gone = await fleet.add({ serial: 'GONE', root: 'deny' });
  await fleet.audit();
  gone.unplug();
  await fleet.add({ serial: 'HERE', root: 'deny' });
  expect((await fleet.provision({ dryRun: true })).status).toBe('failed');
  const settings = new Settings(fleet.site.env);

  const checks = await diagnose(settings);
  const [, first, second] = (await doctorReport(settings)).split(/^Tablet \d\n/m);

  expect(checks.filter(({ number }) => number)).toMatchObject([
    { subject: 'tablet HERE', number: 1 },
  ]);
  expect(checks.map(({ message }) => message).join()).toContain('Tablet 2 is GONE');
  expect(first).toContain('Last failed run: none');
  expect(second).toContain('Last failed run: audit');
});

test("a station's troubles name a command only in the command line's words", () => {
  const local = { name: 'local', host: '127.0.0.1', port: 5037 };
  const annex = { name: 'annex', host: 'annex.example', port: 5039 };

  const [down, , exposed] = checkStations([
    { station: { address: local }, attachments: [], failure: toFailure(unreachable(local)) },
    { station: { address: annex }, attachments: [] },
  ]);

  expect(down.message + exposed.message).not.toMatch(/start-server|ssh -/);
  expect(withCure(down)).toContain('adb start-server');
  expect(withCure(exposed)).toContain('ssh -N -L 5038:127.0.0.1:5039 annex.example');
});
