import { WifleetError } from '../../common/errors.js';
import type { Ssid } from '../../wifi/ssid.js';

export interface HistoryFilter {
  ssid?: Ssid | undefined;
  actor?: string | undefined;
  /** A tablet's serial. It narrows runs and writes. */
  device?: string | undefined;
  since?: Date | undefined;
  /** The first moment that is left out. */
  until?: Date | undefined;
}

const MOMENT = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)?))?$/;

/** Reads ISO dates or times, in this computer's zone unless they name one. Both days are included. */
export function readPeriod(period: {
  since?: string | undefined;
  until?: string | undefined;
}): Pick<HistoryFilter, 'since' | 'until'> {
  const since = period.since === undefined ? undefined : readMoment(period.since, 0);
  const until = period.until === undefined ? undefined : readMoment(period.until, 1);
  if (since && until && until <= since) {
    throw new WifleetError(
      'INVALID_INPUT',
      'The period ends before it begins. Swap the two dates.',
    );
  }
  return { since, until };
}

function readMoment(text: string, daysToAdd: number): Date {
  const [, day = '', time] = MOMENT.exec(text.trim()) ?? [];
  const moment = new Date(`${day}T${time ?? '00:00'}`);
  // Date takes 30 February for a day in March.
  if (Number.isNaN(moment.getTime()) || !new Date(day).toISOString().startsWith(day)) {
    const message = `"${text}" is not a date. Write it as 2026-03-01, or with a time as 2026-03-01T14:05.`;
    throw new WifleetError('INVALID_INPUT', message);
  }
  if (time === undefined) moment.setDate(moment.getDate() + daysToAdd);
  return moment;
}
