import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { withCure } from '../../src/cli/print/cures.js';
import { WifleetError } from '../../src/common/errors.js';
import { ssidLabel } from '../../src/wifi/ssid.js';
import { whyUnsupported } from '../../src/wifi/support.js';
import { FIXTURE_SECRETS, fixturePath, FORMS } from './forms.js';
import { importing } from './importing.js';

async function outcome(file: Buffer, options?: Parameters<typeof importing>[1]) {
  try {
    const { put, errors, warnings, report } = await importing(file, options);
    const shown = JSON.stringify(report);
    if (errors) return { code: 'IMPORT_INVALID', message: errors, shown };
    const networks = put.map(({ ssid, password, security, hidden }) => {
      return { ssid: ssidLabel(ssid), password, security, hidden };
    });
    return { networks, warnings, shown };
  } catch (error) {
    if (!(error instanceof WifleetError)) throw error;
    const { code, details } = error;
    const message = withCure(error);
    return { code, message, shown: JSON.stringify({ message, details }) };
  }
}

test.each(FORMS)('$fixture', async ({ fixture, options, expected }) => {
  const { shown, ...result } = await outcome(readFileSync(fixturePath(fixture)), options);
  expect(result).toEqual(
    'code' in expected
      ? { code: expected.code, message: expect.stringMatching(expected.message) }
      : { networks: expected.networks, warnings: expect.stringMatching(expected.warning ?? /^$/) },
  );
  expect(shown).not.toMatch(FIXTURE_SECRETS);
});

test('the command line names the flag that chooses a column', async () => {
  const { message } = await outcome(readFileSync(fixturePath('no-header.csv')));
  expect(message).toContain('--map ssid=COLUMN');
});

test('every fixture is in the table', () => {
  const files = readdirSync(fixturePath('')).filter((name) => !name.startsWith('.'));
  expect(new Set(FORMS.map(({ fixture }) => fixture))).toEqual(new Set(files));
});

test('the example has 285 networks that Android 7.1 holds, and raises no warning', async () => {
  const file = readFileSync(new URL('../../examples/campus.csv', import.meta.url));
  const { put, report } = await importing(file);
  expect(report).toMatchObject({ added: 285, errors: [], warnings: [] });
  expect(put.filter((entry) => whyUnsupported(entry, 25))).toEqual([]);
});

test('any bytes give rows or a coded error', async () => {
  const samples = FORMS.map(({ fixture }) => readFileSync(fixturePath(fixture)));
  const noise = fc.oneof(
    fc.uint8Array({ maxLength: 200 }),
    fc
      .string({ unit: fc.constantFrom(...'",;\t\r\n =#<>/{}\\\'') })
      .map((text) => Buffer.from(text)),
  );
  const spoilt = fc
    .tuple(fc.constantFrom(...samples), fc.nat(), noise, fc.boolean())
    .map(([sample, place, bytes, overwrite]) => {
      const start = place % (sample.length + 1);
      const rest = sample.subarray(start + (overwrite ? bytes.length : 0));
      return Buffer.concat([sample.subarray(0, start), bytes, rest]);
    });
  await fc.assert(
    fc.asyncProperty(fc.oneof(noise, { arbitrary: spoilt, weight: 5 }), async (bytes) => {
      const result = await outcome(Buffer.from(bytes));
      expect(result.code ?? 'rows').toMatch(/^(rows|IMPORT_\w+|STORE_\w+|TOO_LARGE)$/);
    }),
    { seed: 4, numRuns: 600 },
  );
});
