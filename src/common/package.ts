import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

// By name, because this code runs both from src/ and from a bundle in dist/.
const load = createRequire(import.meta.url);
const MANIFEST = 'wifleet/package.json';

export function packagePath(...parts: string[]): string {
  return join(dirname(load.resolve(MANIFEST)), ...parts);
}

export function packageVersion(): string {
  return (load(MANIFEST) as { version: string }).version;
}
