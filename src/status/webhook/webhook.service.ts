import { Injectable } from '@nestjs/common';
import { toFailure } from '../../common/errors.js';
import { ActivityService } from '../../networks/activity.service.js';
import { LeasesRepository } from '../../tablets/leases.repository.js';
import { TabletsRepository } from '../../tablets/tablets.repository.js';
import { groupedByCode, type Problem } from '../problem.js';
import { StatusService } from '../status.service.js';
import { payloadFor } from './payload.js';
import { type Patience, pauseUnlessStopped, post } from './post.js';
import { PostedProblemsRepository } from './posted-problems.repository.js';

export interface Webhook {
  url: URL;
  unseenDays?: number | undefined;
  patience?: Patience;
}

const PATIENCE: Patience = { timeoutMs: 10_000, retryAfterMs: [1000, 5000] };
const LOOK_EVERY_MS = 3000;
/** Time alone makes a tablet long unseen, or a CA expire. */
const RECHECK_EVERY_MS = 5 * 60_000;
const PAUSE_AFTER_FAILURE_MS = 15 * 60_000;
/** Longer than a post can take with all its retries. */
const CLAIM_MS = 3 * 60_000;

/** Posts each new problem once. One that ends and comes back is new again. */
@Injectable()
export class WebhookService {
  private readonly stopping = new AbortController();
  private following: Promise<void> | undefined;

  constructor(
    private readonly status: StatusService,
    private readonly posted: PostedProblemsRepository,
    private readonly tablets: TabletsRepository,
    private readonly leases: LeasesRepository,
    private readonly activity: ActivityService,
  ) {}

  start(webhook: Webhook, onFailure: (message: string) => void): void {
    this.following = this.follow(webhook, onFailure);
  }

  /** Waits for a post that is under way, so that it is not sent again after a restart. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await this.following;
  }

  /** Sends one post for each kind of new problem. Gives why it stopped, if one was not delivered. */
  async postNew(webhook: Webhook): Promise<string | undefined> {
    // These are read first, so that what another service finds meanwhile is not taken for ended.
    const known = await this.posted.all();
    const problems = await this.status.problems(webhook.unseenDays);
    const keys = new Set(problems.map(({ key }) => key));
    await this.posted.remove([...known.keys()].filter((key) => !keys.has(key)));
    await this.posted.add([...keys].filter((key) => !known.has(key)));
    for (const alike of groupedByCode(problems.filter(({ key }) => !known.get(key)))) {
      if (this.stopping.signal.aborted) break;
      const failure = await this.claimAndPost(webhook, alike);
      if (failure) return failure;
    }
    return undefined;
  }

  private async claimAndPost(
    { url, patience = PATIENCE }: Webhook,
    problems: Problem[],
  ): Promise<string | undefined> {
    const keys = problems.map(({ key }) => key);
    const claimed = await this.posted.claim(keys, new Date(Date.now() + CLAIM_MS));
    if (claimed.length === 0) return undefined;
    const payload = payloadFor(
      url,
      problems.filter(({ key }) => claimed.includes(key)),
    );
    const failure = await post(url, payload, patience, this.stopping.signal);
    await this.posted.settle(claimed, failure === undefined);
    return failure;
  }

  private async follow(webhook: Webhook, onFailure: (message: string) => void): Promise<void> {
    const { signal } = this.stopping;
    let last = { mark: '', at: Date.now() };
    const look = async (): Promise<string | undefined> => {
      const mark = await this.changeMark();
      // In the middle of a write a tablet seems to lack networks, so a run is waited for.
      const hasChanged = mark !== last.mark && !(await this.leases.isAnyHeld());
      if (!hasChanged && Date.now() - last.at < RECHECK_EVERY_MS) return undefined;
      last = { mark, at: Date.now() };
      return this.postNew(webhook);
    };
    while (!signal.aborted) {
      const failure = await look().catch((error: unknown) => toFailure(error).message);
      if (failure) {
        onFailure(
          `Nothing was posted to the webhook: ${failure}. If this lasts, check WIFLEET_WEBHOOK_URL. The next try is in ${PAUSE_AFTER_FAILURE_MS / 60_000} minutes.`,
        );
      }
      await pauseUnlessStopped(failure ? PAUSE_AFTER_FAILURE_MS : LOOK_EVERY_MS, signal);
    }
  }

  /** Every change to the catalogue, and every choice about a learned password, is logged. */
  private async changeMark(): Promise<string> {
    const { total } = await this.activity.list({ offset: 0, limit: 1 });
    return `${total} ${await this.tablets.changeMark()}`;
  }
}
