import { expect, test } from '@jest/globals';
import { parseBuild } from '../../src/android/read/build-info.js';
import { parseWifiDump } from '../../src/android/read/dumpsys.js';
import { toSsid } from '../../src/wifi/ssid.js';
import { closeAfterTest } from '../support/site.js';
import { type TabletOptions, VirtualTablet } from '../virtual-tablet/index.js';

const entry = (ssid: string, keyManagement = 'WPA_PSK', flags = '', last = '') =>
  `ID: 1 SSID: ${ssid} PROVIDER-NAME: null BSSID: null FQDN: null\n${flags}\n KeyMgmt: ${keyManagement} Protocols: RSN\n${last}`;
const event = (details: string) =>
  `startTime=03-01 10:00:00.000, SSID="Flat", BSSID=any, ${details}`;
const failed = (details: string) =>
  event(`connectionResult=0, level2FailureCode=AUTHENTICATION_FAILURE, ${details}`);
const staEvent = (time: string, reason: string) =>
  `03-01 ${time} AUTHENTICATION_FAILURE_EVENT reason=2:ERROR_AUTH_FAILURE_${reason}`;
const dumpOf = (entries: string[], connectionEvent = '', staEvents = '') =>
  parseWifiDump(
    [
      'WifiConfigManager - Configured networks Begin ----',
      ...entries,
      'WifiConfigManager - Configured networks End ----',
      `mConnectionEvents:\n${connectionEvent}\nmWifiLogProto.numSavedNetworks=1`,
      `StaEventList:\n${staEvents}`,
    ].join('\n'),
  )!;

test.each([
  ['a quick failure', failed('durationMillis=4210'), '', 'sign-in-failed'],
  ['a slow failure', failed('durationMillis=10015'), '', undefined],
  [
    'a slow wrong password',
    failed('durationMillis=8000'),
    staEvent('10:00:07.990', 'WRONG_PSWD'),
    'wrong-password',
  ],
  [
    'a quick time-out',
    failed('durationMillis=3000'),
    staEvent('10:00:03.004', 'TIMEOUT'),
    undefined,
  ],
  [
    "a time-out after another network's wrong password",
    failed('durationMillis=10015'),
    staEvent('09:59:59.900', 'WRONG_PSWD'),
    undefined,
  ],
  [
    'a failure with no reason',
    failed('durationMillis=900, level2FailureReason=AUTH_FAILURE_NONE'),
    '',
    undefined,
  ],
  [
    'a wrong password at the edge of coverage',
    failed('signalStrength=-86, level2FailureReason=AUTH_FAILURE_WRONG_PSWD'),
    '',
    undefined,
  ],
  ['a join', event('connectionResult=1, mAuthentication=2'), '', 'joined'],
  [
    'a join of a forgotten open namesake',
    event('connectionResult=1, mAuthentication=1'),
    '',
    undefined,
  ],
  [
    "a join with an app's password",
    event('connectionResult=1, mAuthentication=2, connectionNominator=NOMINATOR_SUGGESTION'),
    '',
    undefined,
  ],
])('the outcome of %s', (_, connectionEvent, staEvents, outcome) => {
  const dump = dumpOf([entry('"Flat"')], connectionEvent, staEvents);

  expect(dump.attempts(toSsid('Flat'), 'wpa2')).toEqual([
    { startTime: '03-01 10:00:00.000', outcome },
  ]);
});

test.each([
  ['a WPA3 namesake', entry('"Flat"', 'SAE')],
  ["another user's namesake", entry('"Flat"', 'WPA_PSK', ' not-shared')],
])('a join that may have been made with %s has no outcome', (_, namesake) => {
  const dump = dumpOf([entry('"Flat"'), namesake], event('connectionResult=1, mAuthentication=2'));

  expect(dump.attempts(toSsid('Flat'), 'wpa2')).toMatchObject([{ outcome: undefined }]);
});

test('an entry names the app that made it', () => {
  const { networks } = dumpOf([
    entry('"Ours"', 'NONE', '', ' cuid=1000 cname=android.uid.system:1000'),
    entry('"Theirs"', 'NONE', '', ' cuid=10144 cname=com.example.mdm luid=10144'),
  ]);

  expect(networks.map(({ createdByApp }) => createdByApp)).toEqual([undefined, 'com.example.mdm']);
});

test.each<[TabletOptions, object, object]>([
  [{ api: 29 }, { masksSsids: false, hasDeviceOwner: false }, { masksSsids: false }],
  [{ api: 33, deviceOwner: true }, { hasDeviceOwner: true }, { masksSsids: false }],
  [{ api: 29, maker: 'huawei' }, { masksSsids: true }, { masksSsids: true, networks: [] }],
])('a tablet tells of its owner and of masked names: %j', async (options, build, dump) => {
  const tablet = closeAfterTest(await VirtualTablet.create(options));
  // The mask of this name is all hexadecimal digits.
  tablet.addNetwork({ name: 'Cafe' });

  expect(parseBuild((await tablet.shell('getprop')).stdout)).toMatchObject(build);
  expect(parseWifiDump((await tablet.shell('dumpsys wifi')).stdout)).toMatchObject(dump);
});
