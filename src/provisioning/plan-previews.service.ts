import { Injectable } from '@nestjs/common';
import * as z from 'zod/mini';
import { CatalogueService } from '../networks/catalogue.service.js';
import { PreviewsService, stalePreview } from '../previews/previews.service.js';
import type { RunOrder } from '../runs/active-run.js';
import type { RunHooks } from '../runs/runs.service.js';
import type { TabletRun } from '../runs/tablet-run.js';
import { TabletsRepository } from '../tablets/tablets.repository.js';
import type { Plan } from './plan.js';

/** What ties a run to a plan, or records the plan for a later run. */
export interface Binding extends RunHooks {
  /** Throws if the tablet may not be written by this plan. */
  onPlan?: (tabletRun: TabletRun, plan: Plan) => void;
}

const shownTablet = z.object({
  /** The digest of its wanted networks. */
  wanted: z.string(),
  /** An index into `RESTARTS`. */
  restart: z.number(),
  /** One text for each network or setting that it loses. */
  losses: z.array(z.string()),
});
type ShownTablet = z.output<typeof shownTablet>;

const PLAN = {
  name: 'plan',
  shown: z.object({ request: z.string(), tablets: z.record(z.string(), shownTablet) }),
};
const RESTARTS = ['nothing', 'wifi', 'android'];

/** Makes a confirmed plan binding. A dry run's id is its `previewId`. */
@Injectable()
export class PlanPreviewsService {
  constructor(
    private readonly previews: PreviewsService,
    private readonly catalogue: CatalogueService,
    private readonly tablets: TabletsRepository,
  ) {}

  async bind(order: RunOrder, previewId: string | undefined): Promise<Binding> {
    if (order.options.dryRun) return this.recording(order);
    if (previewId === undefined) return {};

    const shown = await this.previews.open(PLAN, previewId);
    const catalogue = await this.catalogue.current();
    const hasMoved = (await this.tablets.list()).some(({ serial, groups }) => {
      const wanted = shown.tablets[serial]?.wanted;
      return wanted !== undefined && wanted !== catalogue.wantedFor(groups).digest;
    });
    if (hasMoved || shown.request !== describeRequest(order)) throw stalePreview('changed');
    return {
      onCreate: (run, tx) => this.previews.spend(previewId, { run }, tx),
      onPlan: (tabletRun, plan) => {
        const before = shown.tablets[tabletRun.record.serial];
        if (!before || !isWithin(describePlan(tabletRun, plan), before))
          throw stalePreview('changed');
      },
    };
  }

  private recording(order: RunOrder): Binding {
    const tablets: Record<string, ShownTablet> = {};
    const shown = { request: describeRequest(order), tablets };
    return {
      onPlan: (tabletRun, plan) => {
        tablets[tabletRun.record.serial] = describePlan(tabletRun, plan);
      },
      onEnd: (id) => this.previews.store(PLAN, shown, { id }),
    };
  }
}

function describeRequest({ kind, options }: RunOrder): string {
  const { prune, takeOver, reboot, withoutRoot, method } = options;
  const flags = [prune, takeOver, reboot, withoutRoot, method === 'store'];
  return [kind, ...flags.map(Boolean)].join();
}

function describePlan({ catalogue, record }: TabletRun, plan: Plan): ShownTablet {
  const { edit, found, restart, live } = plan;
  const overwritten = edit.put.filter(({ cause }) => cause === 'joined-with-other-password');
  const lostLive = plan.method === 'live' ? (live?.lostSettings ?? []) : [];
  return {
    wanted: catalogue.wantedFor(record.groups).digest,
    restart: RESTARTS.indexOf(restart?.of ?? 'nothing'),
    losses: [
      ...edit.remove.map((position) => `${found[position]?.ssid} ${found[position]?.security}`),
      ...overwritten.map(({ network }) => `${network.ssid} password`),
      ...plan.losses.flatMap(({ ssid, settings }) => settings.map((one) => `${ssid} ${one}`)),
      ...lostLive.map(({ ssid, what }) => `${ssid} ${what}`),
    ],
  };
}

function isWithin(now: ShownTablet, shown: ShownTablet): boolean {
  const allowed = new Set(shown.losses);
  return (
    now.wanted === shown.wanted &&
    now.restart <= shown.restart &&
    now.losses.every((loss) => allowed.has(loss))
  );
}
