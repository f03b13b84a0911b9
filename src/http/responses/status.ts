import { z } from 'zod';
import { PROBLEM_CODES } from '../../status/problem.js';
import { cure } from './common.js';
import { networkView } from './networks.js';

const statusProblem = z
  .object({
    code: z.enum(PROBLEM_CODES).meta({ id: 'StatusCode' }),
    key: z.string().describe('The same for as long as the problem lasts'),
    message: z.string(),
    cure: cure.optional(),
    tablet: z.string().optional().describe('The serial of the tablet that it is about'),
    ssid: z.string().optional(),
    ssidHex: z.string().optional(),
  })
  .meta({ id: 'StatusProblem' });

export const status = z.object({ problems: z.array(statusProblem) }).meta({ id: 'Status' });

export const exposedNetwork = networkView
  .extend({
    exposedBy: z
      .array(z.object({ serial: z.string(), name: z.string().nullable() }))
      .describe('The lost tablets that may hold its password'),
  })
  .meta({ id: 'ExposedNetwork' });
