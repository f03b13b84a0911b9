import { describe, expect, test } from '@jest/globals';
import { Fleet } from '../support/fleet.js';
import { namesOn, THREE_FLATS_AND_HOME } from '../support/networks.js';
import type { TabletOptions } from '../virtual-tablet/index.js';

const STATES: [string, TabletOptions][] = [
  ['airplane mode', { airplane: true }],
  ['Wi-Fi off', { wifi: false }],
  ['Wi-Fi off and scanning', { wifi: false, settings: { wifi_scan_always_enabled: '1' } }],
  ['airplane mode and Wi-Fi off', { airplane: true, wifi: false }],
  ['Wi-Fi on despite airplane mode', { airplane: true, wifi: 2 }],
  [
    'an airplane mode that spares Wi-Fi',
    { settings: { airplane_mode_radios: 'cell', wifi_scan_always_enabled: '1' } },
  ],
];

describe.each([25, 22, 28])('API %i', (api) => {
  test.each(STATES)('found with %s, is verified and left so', async (_, state) => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add({ api, ...state });
    const found = { ...tablet.radio, scanning: tablet.settings.wifi_scan_always_enabled };

    const result = await fleet.provision();

    expect(result.error).toBeUndefined();
    expect(result.status).toBe('provisioned');
    expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
    expect({ ...tablet.radio, scanning: tablet.settings.wifi_scan_always_enabled }).toEqual(found);
    expect(tablet.strayFiles()).toEqual([]);

    const { switches } = tablet;
    expect((await fleet.provision()).status).toBe('unchanged');
    const audit = await fleet.audit();
    expect(audit.status).toBe('in-sync');
    expect(audit.findings.some(({ kind }) => kind === 'radio')).toBe(!found.wifiUp);
    expect(tablet.switches).toBe(switches);
  });
});

test('a right file that Android has never confirmed to us is not called in sync', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ wifi: false });
  await fleet.provision();
  await fleet.services.devices.forget([tablet.serial], 'test');

  expect(await fleet.drift()).toEqual(['unconfirmed']);
  expect((await fleet.provision()).status).toBe('provisioned');
  expect(await fleet.drift()).toEqual([]);
});

test.each([
  [{}, true],
  [{}, false],
  [{ airplane: true }, true],
  [{ airplane: true }, false],
])(
  'an interrupted run on %j is finished though somebody has since set Wi-Fi to %s',
  async (state, wifi) => {
    const fleet = await Fleet.create();
    const tablet = await fleet.add(state);
    const found = tablet.radio;
    fleet.deadlines.reconnect = 0;
    tablet.faults.unplugAfterPushBytes = 100;
    await fleet.provision();
    tablet.setWifi(wifi);
    tablet.plug();

    expect((await fleet.provision()).status).toBe('provisioned');

    expect(tablet.radio).toEqual(found);
  },
);

test('a slow radio is waited for', async () => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ radioMs: 1200 });
  expect((await fleet.provision()).status).toBe('provisioned');
  await tablet.reboot();
  expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
});

test.each([
  [25, {}],
  [25, { airplane: true }],
  [30, {}],
])('--reboot verifies API %i %j after a full reboot', async (api, state) => {
  const fleet = await Fleet.create();
  const tablet = await fleet.add({ api, ...state });
  const found = tablet.radio;

  expect((await fleet.provision({ reboot: true })).status).toBe('provisioned');

  expect(tablet.reboots).toBe(1);
  expect(namesOn(tablet)).toEqual(THREE_FLATS_AND_HOME);
  expect(tablet.radio).toEqual(found);
  expect(tablet.strayFiles()).toEqual([]);
});

test('apps hear of the start and the finish, and of no secret', async () => {
  const fleet = await Fleet.create({ env: { WIFLEET_BROADCAST: '1' } });
  const tablet = await fleet.add({ api: 27 });

  const { push } = await fleet.provision();

  expect(tablet.broadcasts.map((argv) => argv.join(' '))).toEqual([
    expect.stringMatching(/-a wifleet.intent.action.PROVISION_STARTED --es run \w+$/),
    expect.stringMatching(
      `PROVISION_FINISHED --es run \\w+ --es result provisioned --el bytes ${push?.bytes} --el bytesPerSecond \\d+$`,
    ),
  ]);
});
