// What the routes answer with, beyond the services' own views. The console imports these types.
import type { Principal } from '../access/principal.js';
import type { Cure } from '../common/cures.js';
import type { ErrorCode } from '../common/errors.js';
import type { WatchPolicy } from '../watch/watched-tablet.js';
import type { RunEvent } from '../runs/run.types.js';

/** RFC 9457, with our code. An error's details are further members. */
export interface Problem {
  type: string;
  title: string;
  status: number;
  detail: string;
  code: ErrorCode;
  cure?: Cure;
}

export interface SessionView extends Principal {
  version: string;
  /** `null` when the service does not watch. */
  watch: WatchPolicy | null;
}

/** `changed` says what to fetch again. It also covers what other processes do. */
export type ServerEvent =
  RunEvent | { type: 'changed'; what: 'devices' | 'networks' | 'runs' } | { type: 'ping' };
