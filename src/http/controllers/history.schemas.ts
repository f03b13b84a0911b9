import { type HistoryFilter, readPeriod } from '../../networks/history/filter.js';
import type { Ssid } from '../../wifi/ssid.js';
import { shortText } from '../validation.js';
import { ssidHex } from './networks.schemas.js';

export const historyFields = {
  ssidHex: ssidHex.optional().describe('Only what changed or wrote this network'),
  actor: shortText.optional(),
  since: shortText.optional().describe('An ISO date or time'),
  until: shortText.optional().describe('An ISO date, which is included, or time'),
};

interface HistoryQuery {
  ssidHex?: Ssid | undefined;
  since?: string | undefined;
  until?: string | undefined;
}

/** The query with its network and dates as the services take them. */
export function withFilter<Query extends HistoryQuery>({
  ssidHex: ssid,
  since,
  until,
  ...others
}: Query): Omit<Query, keyof HistoryQuery> & HistoryFilter {
  return { ...others, ssid, ...readPeriod({ since, until }) };
}
