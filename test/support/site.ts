import { afterEach } from '@jest/globals';
import { Site } from './wifleet.js';

const open: { close(): Promise<void> }[] = [];
afterEach(async () => {
  for (const resource of open.splice(0).reverse()) await resource.close();
});

export function closeAfterTest<T extends { close(): Promise<void> }>(resource: T) {
  open.push(resource);
  return resource;
}

export async function newSite(env?: NodeJS.ProcessEnv) {
  return closeAfterTest(await Site.create(env));
}
