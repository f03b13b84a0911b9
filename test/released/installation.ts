import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { sql } from '../support/postgres.js';
import { newSite } from '../support/site.js';

function release(version: number) {
  const fixture = (name: string) =>
    readFileSync(new URL(`fixtures/version-${version}/${name}`, import.meta.url));
  const recorded = JSON.parse(fixture('installation.json').toString());
  const file = gunzipSync(fixture('wifleet.db.gz'));

  /** The installation as that release left it: in SQLite, or in the empty database of `url`. */
  async function open(url?: string, { tablets = true } = {}) {
    const site = await newSite({ DATABASE_URL: url });
    mkdirSync(site.inHome(''));
    const keys: Record<string, string> = { 'wifleet.key': recorded.key, ...recorded.retiredKeys };
    for (const [name, key] of Object.entries(keys))
      writeFileSync(site.inHome(name), key, { mode: 0o600 });
    if (url) await sql(url, gunzipSync(fixture('postgresql.sql.gz')).toString());
    else writeFileSync(site.inHome('wifleet.db'), file, { mode: 0o600 });
    for (const { sideFiles = {}, ...options } of tablets ? recorded.tablets : []) {
      const decoded = Object.entries<string>(sideFiles).map(([path, base64]) => [
        path,
        Buffer.from(base64, 'base64'),
      ]);
      await site.rack.add({ ...options, sideFiles: Object.fromEntries(decoded) });
    }
    return site;
  }

  return { version, fixture, recorded, file, open };
}

export const VERSION_1 = release(1);
export const VERSION_2 = release(2);

// Most tests need only some old installation.
export const { recorded: RELEASED, file: RELEASED_FILE, open: releasedSite } = VERSION_1;
