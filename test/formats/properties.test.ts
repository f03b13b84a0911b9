import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { WifleetError } from '../../src/common/errors.js';
import { ssidLabel } from '../../src/wifi/ssid.js';
import { importing } from './importing.js';
import { WRITERS, xmlPlist } from './profile-writers.js';

const SEED = 802_11;
const sign = fc.constantFrom(...`aZ09 ;:,"'\\&<>#=%$[]{}/é網`);
const text = (minLength: number) => fc.string({ unit: sign, minLength, maxLength: 9 });
// A first letter keeps clear of what a table refuses as a spreadsheet's damage.
const networks = fc.uniqueArray(
  fc.record({ name: text(0).map((rest) => `N${rest}`), password: text(8), hidden: fc.boolean() }),
  { minLength: 1, maxLength: 4, selector: ({ name }) => name },
);
const damage = fc.array(
  fc.record({
    at: fc.noBias(fc.nat(9999)),
    cut: fc.constantFrom(0, 1, 1, 3, 10, 100_000),
    put: fc.oneof(
      fc.uint8Array({ maxLength: 2 }),
      sign.map((one) => Buffer.from(one)),
      fc.constant(Buffer.from('\n')),
    ),
  }),
  { minLength: 1, maxLength: 3 },
);
const SAMPLE = [
  { name: 'Library', password: 'hunter-secret-one', hidden: false },
  { name: 'Café; Annex', password: 'hunter-secret-two', hidden: true },
];

describe.each(Object.entries(WRITERS))('%s', (format, write) => {
  test('gives back any names and passwords', () =>
    fc.assert(
      fc.asyncProperty(networks, async (list) => {
        const { after } = await importing(write(list));
        const read = after.map(({ ssid, password, hidden }) => ({
          name: ssidLabel(ssid),
          password,
          hidden,
        }));
        const hasOneLogin = format === 'eap-config';
        expect(read).toEqual(
          list.map((one) => ({
            ...one,
            ...(hasOneLogin && { password: list[0].password, hidden: false }),
          })),
        );
      }),
      { seed: SEED, numRuns: 40 },
    ));

  test('ends in a report or an error of ours when damaged, and quotes no secret', () =>
    fc.assert(
      fc.asyncProperty(damage, async (edits) => {
        const file = edits.reduce(
          (bytes, { at, cut, put }) => {
            const start = Math.floor((at * bytes.length) / 10_000);
            return Buffer.concat([bytes.subarray(0, start), put, bytes.subarray(start + cut)]);
          },
          Buffer.from(write(SAMPLE)),
        );
        const shown = await importing(file).then(
          ({ report }) => JSON.stringify(report),
          (error) => {
            expect(error).toBeInstanceOf(WifleetError);
            return error.message + JSON.stringify(error.details);
          },
        );
        expect(shown).not.toMatch(/hunter|secret-/);
      }),
      { seed: SEED, numRuns: 120 },
    ));

  // A letter that changes inside a value gives another valid file, so only the syntax is damaged here.
  test('gives the same networks, a warning or an error when it loses a sign of its syntax', () => {
    const file = Buffer.from(write(SAMPLE));
    const places = [...file.keys()].filter((at) =>
      /[<>{}[\]",:=\n]/.test(String.fromCharCode(file[at])),
    );
    return fc.assert(
      fc.asyncProperty(fc.noBias(fc.constantFrom(...places)), async (at) => {
        const result = await importing(
          Buffer.concat([file.subarray(0, at), file.subarray(at + 1)]),
        ).catch((error) => {
          expect(error).toBeInstanceOf(WifleetError);
        });
        expect(JSON.stringify(result?.report ?? '')).not.toMatch(/hunter|secret-/);
        if (!result || result.errors || result.warnings) return;
        expect(result.after).toEqual((await importing(file)).after);
      }),
      { seed: SEED, numRuns: 80 },
    );
  });
});

/** Each array holds `width` references to the next, and the last to the first if it is a cycle. */
function referringPlist(levels: number, width: number, isCycle: boolean) {
  const arrays = Array.from({ length: levels }, (_, level) =>
    Buffer.from([0xa0 + width, ...Array(width).fill(isCycle ? (level + 1) % levels : level + 1)]),
  );
  const offsets = Buffer.from(
    Array.from({ length: levels + 1 }, (_, level) => 8 + level * (width + 1)),
  );
  const trailer = Buffer.alloc(32);
  trailer.set([1, 1], 6);
  trailer[15] = levels + 1;
  trailer[31] = 8 + levels * (width + 1) + 1;
  return Buffer.concat([Buffer.from('bplist00'), ...arrays, Buffer.from([9]), offsets, trailer]);
}

test.each([
  ['deep XML', `<WLANProfile>${'<a>'.repeat(100_000)}`, /nested more than/],
  ['deep JSON', `{"a":${'['.repeat(100_000)}`, /nested more than/],
  ['a cycle in a binary list', referringPlist(2, 1, true), /nested more than/],
  ['a binary list of a billion values', referringPlist(9, 10, false), /damaged/],
  [
    'an entity of its own',
    '<!DOCTYPE plist [<!ENTITY a "text">]><plist><string>&a;</string></plist>',
    /XML is damaged/,
  ],
  [
    'an outside entity',
    '<!DOCTYPE a [<!ENTITY a SYSTEM "package.json">]><WLANProfile>&a;</WLANProfile>',
    /XML is damaged/,
  ],
  ['an encrypted profile', xmlPlist({ EncryptedPayloadContent: Buffer.from('x') }), /encrypted/],
  ['an encrypted ONC', '{"Type": "EncryptedConfiguration"}', /encrypted/],
  ['JSON that is no list', '{"Home": "hunter-one"}', /neither ONC nor a list/],
])('refuses %s', async (_, file, message) => {
  await expect(importing(file)).rejects.toThrow(message);
});
