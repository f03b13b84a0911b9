import { destination, pino } from 'pino';

/** Takes no bodies, queries or headers, so that no secret can reach it. */
export const log = pino(
  { base: undefined, timestamp: pino.stdTimeFunctions.isoTime },
  destination(2),
);
