import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { mayHold } from '../../../src/tablets/state/holdings.js';
import { toSsid } from '../../../src/wifi/ssid.js';
import { Fleet } from '../../support/fleet.js';
import { flats } from '../../support/networks.js';

const TABLETS = [
  { serial: 'CONF', api: 25 },
  { serial: 'ENCRYPTS', api: 31 },
  { serial: 'NO-ROOT', api: 31, root: 'none' },
] as const;
const NETWORKS = flats(3).map((flat, n) => ({ ...flat, groups: ['', 'north', 'south'][n] }));
const passwordsOf = (ssid: string) => [
  NETWORKS.find((one) => one.ssid === ssid).password,
  `second for ${ssid}`,
  `third for ${ssid}`,
];

const network = fc.constantFrom(...NETWORKS.map(({ ssid }) => ssid));
const edit = fc.oneof(
  { weight: 3, arbitrary: fc.record({ edits: network, version: fc.nat(2) }) },
  fc.record({ groups: fc.constantFrom([], ['north'], ['south']) }),
);
const run = fc.record({
  kind: fc.constantFrom('provision', 'provision', 'provision', 'rollback', 'audit'),
  fault: fc.constantFrom('none', 'refuses', 'cut-in-push', 'cut-after-write', 'bad-copy'),
  refused: network,
});
const histories = fc.array(fc.tuple(edit, run), { minLength: 7, maxLength: 7 });

function inject(tablet, { fault, refused }) {
  const faults = {
    none: {},
    refuses: { refusesSaves: [refused] },
    'cut-in-push': { unplugAfterPushBytes: 10 },
    'cut-after-write': {
      afterRequest: (index) => tablet.requests[index - 1] === 'sync:' && tablet.unplug(),
    },
    'bad-copy': { truncatesPushes: true },
  };
  Object.assign(tablet.faults, faults[fault]);
}

async function heal(tablet) {
  for (const name of Object.keys(tablet.faults)) delete tablet.faults[name];
  tablet.plug();
  // A tablet that was left stopped shows what it really holds once it runs again.
  if (!tablet.radio.frameworkUp) await tablet.reboot();
  tablet.setAirplane(false);
  await tablet.settled();
}

/** No command shows all that a tablet may hold, so this is read from its record. */
const tabletsOf = (services) => services.devices.tablets;

async function expectTruthful({ services, site }: Fleet) {
  const catalogue = await services.catalogue.current();
  for (const tablet of site.rack.tablets) {
    const shown = await services.devices.get(tablet.serial);
    const reallyLacks = catalogue
      .wantedFor(shown.groups)
      .networks.map(({ ssid, password }) => [Buffer.from(ssid, 'hex').toString(), password])
      .filter(([name, password]) => !tablet.holds(name, password))
      .map(([name]) => name);
    if (reallyLacks.length > 0) expect(shown.state).not.toBe('in-sync');
    expect(shown.lacks).toEqual(expect.arrayContaining(reallyLacks));

    const recorded = mayHold((await tabletsOf(services).get(tablet.serial)).state.holdings);
    for (const { ssid: name } of NETWORKS) {
      const ssid = toSsid(name);
      for (const password of passwordsOf(name).filter((one) => tablet.holds(name, one)))
        expect(recorded[ssid]).toContain(catalogue.passwordHash({ ssid, password }));
    }
  }
}

test.each(fc.sample(histories, { seed: 4285, numRuns: 3 }).map((history) => [history]))(
  'history %#: no tablet is shown in sync while it lacks a password, or holds one that is not recorded',
  async (history) => {
    const fleet = await Fleet.create({ networks: NETWORKS });
    Object.assign(fleet.deadlines, { reconnect: 0, bufferedSave: 300 });
    const tablets = await Promise.all(TABLETS.map((one) => fleet.add({ ...one, radioMs: 0 })));
    tablets[1].encryptSecrets();
    expect((await fleet.run('provision', { withoutRoot: true })).counts).toEqual({
      provisioned: 3,
    });

    for (const [change, step] of history) {
      if ('edits' in change)
        await fleet.setPassword(change.edits, passwordsOf(change.edits)[change.version]);
      else
        for (const { serial } of TABLETS) await fleet.services.devices.set(serial, change, 'test');
      await expectTruthful(fleet);

      for (const tablet of tablets) inject(tablet, step);
      await fleet.run(step.kind);
      await Promise.all(tablets.map(heal));
      await expectTruthful(fleet);
    }

    await fleet.run('provision');
    await expectTruthful(fleet);
    expect((await fleet.services.devices.list()).map(({ state }) => state)).toEqual(
      TABLETS.map(() => 'in-sync'),
    );
  },
);
