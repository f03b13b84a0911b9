import { Settings } from '../../src/common/settings.js';
import { withDatabase } from '../../src/database/open.js';
import type { Site } from './wifleet.js';

const DAY_MS = 86_400_000;

/** Fills the history with copies of a real run, one for each of these ages in days. Gives their ids. */
export function repeatRun(site: Site, runId: string, ages: number[]) {
  return withDatabase(new Settings(site.env), async ({ database: { client } }) => {
    const run = await client.run.findUniqueOrThrow({ where: { id: runId } });
    const copies = ages.map((age, index) => {
      const at = new Date(Date.now() - age * DAY_MS);
      return { ...run, id: `${runId}-${index}`, startedAt: at, aliveAt: at, finishedAt: at };
    });
    for (let from = 0; from < copies.length; from += 500)
      await client.run.createMany({ data: copies.slice(from, from + 500) });
    await client.$executeRawUnsafe(`
      INSERT INTO "RunTablet" ("runId", "position", "serial", "status", "result", "startedAt")
      SELECT "id", "position", "serial", "status", "result", "Run"."startedAt"
      FROM "Run" CROSS JOIN "RunTablet" WHERE "runId" = '${runId}' AND "id" LIKE '${runId}-%'`);
    return copies.map(({ id }) => id);
  });
}
