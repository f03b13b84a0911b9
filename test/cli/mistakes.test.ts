import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { newSite } from '../support/site.js';

test('the value of a mistyped flag is not repeated, as it may be a password', async () => {
  const site = await newSite();
  for (const flag of ['--psk=hunter-one', '-phunter-one', "--password-stdin=it's hunter-one"]) {
    const { stdout, stderr } = await site.run('networks', 'set', 'Home', flag, '--json');
    expect(stdout + stderr).toMatch(/unknown option '(--psk|-p|--password-stdin)'/);
    expect(stdout + stderr).not.toContain('hunter');
  }
});

test('stdin is not read for both a file and its password', async () => {
  const site = await newSite();
  const input = 'ssid,password\nFlat,hunter-one\n';
  const { stderr } = await site.start(['import', '-', '--password-file', '-'], { input }).done;
  expect(stderr).toContain('cannot both come from stdin');
});

test('a history limit is not set on a database that is not there', async () => {
  const site = await newSite();
  const { stderr } = await site.run('database', 'keep-history', '--days', '5');
  expect(stderr).toContain('There is no database');
  expect(existsSync(site.inHome('wifleet.db'))).toBe(false);
});

test('a backup that is not there is named, whatever is wrong with its path', async () => {
  const site = await newSite();
  const path = join(site.file('a-file', ''), 'backup.db');
  expect((await site.run('database', 'restore', path)).stderr).toContain(`no file ${path}`);
});
