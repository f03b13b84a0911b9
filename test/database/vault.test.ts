import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Vault } from '../../src/database/keys/vault.js';

const vault = new Vault(Buffer.alloc(32, 1), 'test');
const stranger = new Vault(Buffer.alloc(32, 2), 'test');
const damaged = expect.objectContaining({ code: 'DATABASE_DAMAGED' });

test('any bytes come back as they were sealed', () => {
  fc.assert(
    fc.property(fc.uint8Array(), fc.string(), (plain, context) => {
      expect([...vault.open(vault.seal(plain, context), context)]).toEqual([...plain]);
    }),
    { seed: 1 },
  );
});

test('sealing hides the text, and differs each time', () => {
  const [first, second] = [1, 2].map(() => Buffer.from(vault.seal('pässword', 'c')));
  expect(first.includes('ssword')).toBe(false);
  expect(first.equals(second)).toBe(false);
  expect(vault.open(first, 'c').toString()).toBe('pässword');
});

test('a value opens only whole, in its context and with its key', () => {
  const sealed = vault.seal('secret', 'network 01');
  expect(() => vault.open(sealed, 'network 02')).toThrow(damaged);
  expect(() => stranger.open(sealed, 'network 01')).toThrow(damaged);
  for (const index of sealed.keys()) {
    expect(() => vault.open(sealed.with(index, sealed[index] ^ 1), 'network 01')).toThrow(damaged);
    expect(() => vault.open(sealed.subarray(0, index), 'network 01')).toThrow(damaged);
  }
});

test('a fingerprint depends on the key and on where each part ends', () => {
  const splits = [['ab', 'c'], ['a', 'bc'], ['abc'], ['abc', ''], ['ab","c'], ['ab\0c']];
  const prints = [
    ...splits.map((parts) => vault.fingerprint(...parts)),
    stranger.fingerprint('abc'),
  ];
  expect(new Set(prints).size).toBe(prints.length);
  expect(vault.fingerprint('abc')).toBe(prints[2]);
  expect(prints[2]).toMatch(/^[\da-f]{64}$/);
});
