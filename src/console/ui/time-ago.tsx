import type { ReactNode } from 'react';
import { dateTime, timeAgo } from '../lib/format';
import { createStore, useStore } from '../lib/store';

const TICK_MS = 20_000;
const clock = createStore(Date.now());
setInterval(() => clock.set(Date.now()), TICK_MS);

export function TimeAgo({ at }: { at: string }): ReactNode {
  return (
    <time dateTime={at} title={dateTime(at)}>
      {timeAgo(at, useStore(clock))}
    </time>
  );
}
