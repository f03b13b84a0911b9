import { Injectable } from '@nestjs/common';
import { inBatches } from '../../common/batches.js';
import { newId } from '../../common/ids.js';
import { Database, isUniqueViolation } from '../../database/database.js';

const UNCLAIMED = { holder: '', claimedUntil: new Date(0) };

/** Which problems the webhook has been told of. Services that share the database share this too. */
@Injectable()
export class PostedProblemsRepository {
  constructor(private readonly database: Database) {}

  /** For each known problem's key, whether it has been posted. */
  async all(): Promise<Map<string, boolean>> {
    const rows = await this.database.client.postedProblem.findMany();
    return new Map(rows.map(({ key, postedAt }) => [key, postedAt !== null]));
  }

  async add(keys: readonly string[]): Promise<void> {
    await inBatches(keys, async (batch) => {
      try {
        const data = batch.map((key) => ({ key, ...UNCLAIMED }));
        await this.database.client.postedProblem.createMany({ data });
      } catch (error) {
        // Another service was quicker. The next round adds any that it did not have.
        if (!isUniqueViolation(error)) throw error;
      }
    });
  }

  /** Gives those of the keys that are the caller's alone to post until that time. */
  async claim(keys: readonly string[], claimedUntil: Date): Promise<string[]> {
    const { postedProblem } = this.database.client;
    const holder = newId();
    await inBatches(keys, (batch) =>
      postedProblem.updateMany({
        where: { key: { in: batch }, postedAt: null, claimedUntil: { lt: new Date() } },
        data: { holder, claimedUntil },
      }),
    );
    return (await postedProblem.findMany({ where: { holder } })).map(({ key }) => key);
  }

  /** Ends a claim. What was not posted is free for any service to try again. */
  async settle(keys: readonly string[], isPosted: boolean): Promise<void> {
    const data = isPosted ? { postedAt: new Date() } : UNCLAIMED;
    await inBatches(keys, (batch) =>
      this.database.client.postedProblem.updateMany({ where: { key: { in: batch } }, data }),
    );
  }

  async remove(keys: readonly string[]): Promise<void> {
    await inBatches(keys, (batch) =>
      this.database.client.postedProblem.deleteMany({ where: { key: { in: batch } } }),
    );
  }
}
