// One of several competing processes. Each round adds 2 to the revision and one activity row.
import { randomUUID } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { Settings } from '../../src/common/settings.js';
import { openDatabase } from '../../src/database/open.js';

const settings = new Settings(process.env);
await import(`../../src/database/${settings.databaseUrl ? 'postgresql' : 'sqlite'}/open.js`);
console.log('ready');
await text(process.stdin);

const { database, vault } = await openDatabase(settings);
const where = { id: 1 };
for (let round = 0; round < Number(process.argv[2]); round++) {
  await Promise.all([
    database.transaction(async (tx) => {
      const { revision } = await tx.installation.update({
        where,
        data: { revision: { increment: 0 } },
      });
      await sleep(1);
      await tx.installation.update({ where, data: { revision: revision + 1 } });
    }),
    database.client.installation.updateMany({ data: { revision: { increment: 1 } } }),
    database.client.activity.create({
      data: { id: randomUUID(), at: new Date(), actor: 'writer', action: 'a', summary: 's' },
    }),
  ]);
}
console.log(vault.fingerprint('key'));
await database.close();
