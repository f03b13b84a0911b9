import { expect, test } from '@jest/globals';
import { holdingsFromManaged, mayHold } from '../../../src/tablets/state/holdings.js';
import { lacks, nextState, shownState } from '../../../src/tablets/state/tablet-state.js';

// Two networks, `a` and `b`. Version 1 of the list has the passwords a1 and b1, and version 2 has a2.
const LISTS = { v1: { a: 'a1', b: 'b1' }, v2: { a: 'a2', b: 'b1' } };
const [MONDAY, TUESDAY] = [new Date('2027-01-04'), new Date('2027-01-05')];
const RADIO = { airplane: false, wifi: 'on', airplaneStopsWifi: true, scanAlways: false };

const NEW = {
  lifecycle: 'active',
  status: 'new',
  error: null,
  driftCause: null,
  unsupportedCount: 0,
  enrolledAt: null,
  unfinished: null,
  syncedDigest: null,
  outOfDateSince: null,
  managed: {},
  lifted: {},
  holdings: holdingsFromManaged({}),
};

const reading = (digest, has, kinds = [], rest = {}) => ({
  findings: kinds.map((kind) => ({ kind, drift: kind !== 'unsupported' })),
  wanted: { digest, count: digest === 'empty' ? 0 : 2 },
  has,
  inPlace: {},
  uncertain: [],
  storeFormat: 'conf',
  ...rest,
});
const read = (...args) => ({ type: 'read', reading: reading(...args) });
const started = { type: 'write-started', runId: 'run', radio: RADIO };
const prepared = (version, touched) => ({
  type: 'change-prepared',
  at: MONDAY,
  change: {
    runId: 'run',
    backupId: 'backup',
    touched,
    lifted: {},
    expected: { managed: LISTS[version], has: LISTS[version] },
  },
});
const cleanedUp = { type: 'cleaned-up', isRadioRestored: true };
const confirmed = (version, kinds = []) => ({
  type: 'confirmed',
  reading: reading(version, LISTS[version], kinds),
  managed: LISTS[version],
  at: MONDAY,
});
const changed = (from, to, at = MONDAY) => ({ type: 'wanted-changed', from, to, at });
const failed = (code) => ({ type: 'failed', error: { code, message: '' } });
const abandoned = (isCleanedUp) => (before) => ({ type: 'write-abandoned', before, isCleanedUp });
const undone = (digest, has, kinds, isOnPurpose) => ({
  type: 'undone',
  reading: reading(digest, has, kinds),
  managed: has,
  isOnPurpose,
});

const PROVISIONED = [started, prepared('v1', ['a', 'b']), cleanedUp, confirmed('v1')];
const BEHIND = [...PROVISIONED, changed('v1', 'v2')];
const WRITING = [...BEHIND, started, prepared('v2', ['a'])];
const ROLLED_BACK = [...PROVISIONED, undone('v1', {}, ['missing'], true)];

function play(events) {
  let [state, atStart] = [NEW, NEW];
  for (const event of events) {
    if (event === started) atStart = state;
    state = nextState(state, typeof event === 'function' ? event(atStart) : event);
  }
  return state;
}

// Each row: what happened, the present version of the list, and what must follow.
test.each([
  ['nothing', [], 'v1', { shown: 'new', lacks: ['a', 'b'] }],
  [
    'an audit before the first import',
    [read('empty', {}), changed('empty', 'v1')],
    'v1',
    { shown: 'new' },
  ],
  [
    'an audit of a new tablet',
    [read('v1', {}, ['missing'])],
    'v1',
    { shown: 'new', enrolledAt: null },
  ],
  [
    'an audit of one set up by hand',
    [read('v1', LISTS.v1)],
    'v1',
    { shown: 'in-sync', lacks: [], managed: {} },
  ],
  [
    'a provisioning',
    PROVISIONED,
    'v1',
    { shown: 'in-sync', lacks: [], enrolledAt: MONDAY, unfinished: null },
  ],
  [
    'a change of the list',
    BEHIND,
    'v2',
    { shown: 'out-of-date', lacks: ['a'], outOfDateSince: MONDAY },
  ],
  ['a second change', [...BEHIND, changed('v2', 'v3', TUESDAY)], 'v2', { outOfDateSince: MONDAY }],
  [
    'a change that is undone',
    [...BEHIND, changed('v2', 'v1')],
    'v1',
    { shown: 'in-sync', lacks: [] },
  ],
  [
    'a write that is cut short',
    WRITING,
    'v2',
    { shown: 'out-of-date', lacks: ['a'], mayHold: { a: ['a1', 'a2'], b: ['b1'] } },
  ],
  ['a cut write, with the change undone', WRITING, 'v1', { shown: 'unconfirmed', lacks: ['a'] }],
  [
    'an audit after a cut write',
    [...WRITING, read('v2', LISTS.v1, ['changed', 'interrupted'])],
    'v2',
    { mayHold: { a: ['a1', 'a2'], b: ['b1'] } },
  ],
  [
    'a write that is given up',
    [...WRITING, abandoned(true)],
    'v2',
    {
      shown: 'out-of-date',
      outOfDateSince: MONDAY,
      unfinished: null,
      mayHold: { a: ['a1'], b: ['b1'] },
    },
  ],
  [
    'a cable pulled during the push',
    [...WRITING, abandoned(false)],
    'v2',
    {
      shown: 'out-of-date',
      unfinished: { runId: 'run', radio: RADIO },
      mayHold: { a: ['a1', 'a2'], b: ['b1'] },
    },
  ],
  [
    'a first write that is given up',
    [started, prepared('v1', ['a']), abandoned(false)],
    'v1',
    { shown: 'new', enrolledAt: null, managed: {} },
  ],
  [
    'a write that is put back',
    [
      ...WRITING,
      cleanedUp,
      undone('v2', LISTS.v1, ['changed'], false),
      failed('VERIFICATION_FAILED'),
    ],
    'v2',
    { shown: 'failed', syncedDigest: 'v1', mayHold: { a: ['a1'], b: ['b1'] } },
  ],
  [
    'an audit after a failed write',
    [...BEHIND, failed('DISK_FULL'), read('v2', LISTS.v1, ['changed'])],
    'v2',
    { shown: 'failed' },
  ],
  [
    'an audit after a time-out',
    [...PROVISIONED, failed('TIMEOUT'), read('v1', LISTS.v1)],
    'v1',
    { shown: 'in-sync' },
  ],
  [
    'a rollback',
    [...ROLLED_BACK, read('v1', {}, ['missing'])],
    'v1',
    { shown: 'drifted', driftCause: 'rolled-back', lacks: ['a', 'b'] },
  ],
  [
    'a change after a rollback',
    [...ROLLED_BACK, changed('v1', 'v2')],
    'v2',
    { shown: 'out-of-date', outOfDateSince: MONDAY },
  ],
  [
    'a change after a first write that failed',
    [started, prepared('v1', ['a']), changed('v1', 'v2')],
    'v2',
    { shown: 'out-of-date' },
  ],
  [
    'a provisioning after a rollback',
    [...ROLLED_BACK, confirmed('v1')],
    'v1',
    { shown: 'in-sync', driftCause: null },
  ],
  [
    'a refused password',
    [...PROVISIONED, read('v1', LISTS.v1, ['disabled'])],
    'v1',
    { shown: 'drifted', driftCause: 'refused-password', lacks: [] },
  ],
  [
    'a strict audit',
    [...PROVISIONED, read('v1', LISTS.v1, ['unmanaged'])],
    'v1',
    { driftCause: 'own-networks' },
  ],
  [
    'other drift too',
    [...PROVISIONED, read('v1', { a: 'a1' }, ['disabled', 'missing'])],
    'v1',
    { driftCause: null, lacks: ['b'] },
  ],
  [
    'networks that it cannot hold',
    [confirmed('v1', ['unsupported', 'unsupported'])],
    'v1',
    { shown: 'in-sync', unsupportedCount: 2 },
  ],
  [
    'a write in recovery',
    [...PROVISIONED, confirmed('v1', ['unconfirmed'])],
    'v1',
    { shown: 'unconfirmed', syncedDigest: null },
  ],
  [
    'clean-up in recovery',
    [started, { type: 'cleaned-up', isRadioRestored: false }],
    'v1',
    { unfinished: { runId: 'run', radio: RADIO } },
  ],
  ['doing without root', [failed('ROOT_MISSING'), { type: 'root-waived' }], 'v1', { shown: 'new' }],
  [
    'a restore of the database',
    [...PROVISIONED, { type: 'database-restored' }],
    'v1',
    { shown: 'unconfirmed', lacks: ['a', 'b'], mayHold: { a: ['a1', ''], b: ['b1', ''] } },
  ],
  [
    'a restore of a backup in which it was out of date',
    [...PROVISIONED, { type: 'database-restored' }],
    'v2',
    { shown: 'out-of-date' },
  ],
  [
    'a restore of a database that was itself restored',
    [...PROVISIONED, { type: 'database-restored' }, { type: 'database-restored' }],
    'v1',
    { shown: 'unconfirmed' },
  ],
  [
    'an update from Android 7',
    [...PROVISIONED, read('v2', LISTS.v2, [], { storeFormat: 'xml' })],
    'v2',
    { mayHold: { a: ['a2', 'a1'], b: ['b1'] } },
  ],
  [
    'retiring',
    [...PROVISIONED, read('empty', {}, [], { storeFormat: 'xml' }), { type: 'retired' }],
    'v2',
    { lifecycle: 'retired', enrolledAt: null, mayHold: {} },
  ],
  [
    'losing one that was never read',
    [{ type: 'lost', present: LISTS.v2 }],
    'v2',
    { mayHold: { a: ['a2'], b: ['b1'] } },
  ],
  [
    'losing one that is behind',
    [...BEHIND, { type: 'lost', present: LISTS.v2 }],
    'v2',
    { shown: 'out-of-date', lifecycle: 'lost', mayHold: { a: ['a1'], b: ['b1'] } },
  ],
  [
    'a lost one that turns up wiped',
    [...PROVISIONED, { type: 'lost', present: LISTS.v1 }, read('v1', {}, ['missing'])],
    'v1',
    { mayHold: { a: ['a1'], b: ['b1'] } },
  ],
  [
    'reinstating',
    [...BEHIND, { type: 'lost', present: LISTS.v2 }, { type: 'reinstated' }],
    'v2',
    { shown: 'out-of-date', lifecycle: 'active' },
  ],
])('after %s', (_, events, version, expected) => {
  const state = play(events);
  const outcome = {
    ...state,
    shown: shownState(state, version),
    lacks: lacks(state.holdings, Object.entries(LISTS[version])),
    mayHold: mayHold(state.holdings),
  };

  expect(Object.fromEntries(Object.keys(expected).map((key) => [key, outcome[key]]))).toEqual(
    expected,
  );
});
