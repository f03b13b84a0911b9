import { z } from 'zod';
import { runKind, runSummary, tabletProgress } from './runs.js';

const subject = z.enum(['devices', 'networks', 'runs', 'activity']).meta({ id: 'Subject' });

export type Subject = z.output<typeof subject>;

export const serverEvent = z
  .discriminatedUnion('type', [
    z.object({ type: z.literal('run'), run: runSummary }),
    z.object({
      type: z.literal('progress'),
      runId: z.string(),
      kind: runKind,
      dryRun: z.boolean(),
      device: tabletProgress,
    }),
    z
      .object({ type: z.literal('changed'), what: subject })
      .describe('Says what to fetch again, whichever process changed it'),
    z.object({ type: z.literal('ping') }),
  ])
  .meta({ id: 'ServerEvent' });
