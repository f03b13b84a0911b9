import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { sql } from '../support/postgres.js';
import { newSite } from '../support/site.js';

export const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
export const RELEASED = JSON.parse(fixture('installation.json').toString());
export const RELEASED_FILE = gunzipSync(fixture('wifleet.db.gz'));

/** The installation as wifleet 0.1.0 left it: in SQLite, or in the empty database of `url`. */
export async function releasedSite(url?: string, { tablets = true } = {}) {
  const site = await newSite({ DATABASE_URL: url });
  mkdirSync(site.inHome(''));
  writeFileSync(site.inHome('wifleet.key'), RELEASED.key, { mode: 0o600 });
  if (url) await sql(url, gunzipSync(fixture('postgresql.sql.gz')).toString());
  else writeFileSync(site.inHome('wifleet.db'), RELEASED_FILE, { mode: 0o600 });
  for (const options of tablets ? RELEASED.tablets : []) await site.rack.add(options);
  return site;
}
