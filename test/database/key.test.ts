import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { createKeyFile } from '../../src/database/keys/key.js';
import { newHome, open } from './support.js';

const OTHER_KEY = 'ab'.repeat(32);

test.each([
  ['as the file has it', (text: string) => text],
  ['in capitals with stray spaces', (text: string) => ` ${text.toUpperCase()}\r\n`],
  ['in base64', (text: string) => Buffer.from(text.trim(), 'hex').toString('base64')],
])('WIFLEET_KEY takes the key %s', async (_, rewrite) => {
  const { env, keyFile } = newHome();
  const sealed = (await open(env)).vault.seal('secret', 'test');
  const WIFLEET_KEY = rewrite(readFileSync(keyFile, 'utf8'));
  rmSync(keyFile);

  const { vault } = await open({ ...env, WIFLEET_KEY });
  expect(vault.open(sealed, 'test').toString()).toBe('secret');
  expect(vault.keySource).toBe('WIFLEET_KEY');
});

test('a database made with WIFLEET_KEY never gets a key file', async () => {
  const { env, keyFile } = newHome();
  await open({ ...env, WIFLEET_KEY: OTHER_KEY });
  await expect(open(env)).rejects.toMatchObject({ code: 'KEY_MISSING' });
  expect(existsSync(keyFile)).toBe(false);
});

test.each([
  ['KEY_WRONG', OTHER_KEY],
  ['KEY_INVALID', OTHER_KEY.slice(1)],
  ['KEY_INVALID', ' '],
])('%s is reported for "%s", which is neither shown nor replaced', async (code, text) => {
  const { env, keyFile } = newHome();
  await open(env);
  const refusal = { code, message: expect.not.stringContaining('abab') };

  await expect(open({ ...env, WIFLEET_KEY: text })).rejects.toMatchObject(refusal);
  writeFileSync(keyFile, text);
  await expect(open(env)).rejects.toMatchObject(refusal);
  expect(readFileSync(keyFile, 'utf8')).toBe(text);
});

test('the first key file wins, and a new database adopts it', async () => {
  const { home, env, keyFile } = newHome();
  createKeyFile(home);
  const first = readFileSync(keyFile, 'utf8');
  createKeyFile(home);
  expect(readdirSync(home)).toEqual(['wifleet.key']);

  await open(env);
  expect(readFileSync(keyFile, 'utf8')).toBe(first);
  await expect(open({ ...env, WIFLEET_KEY: first })).resolves.toHaveProperty('vault');
});
