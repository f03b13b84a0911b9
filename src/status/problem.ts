import type { Cure } from '../common/cures.js';

/** Every code is public. `status` lists its problems in this order. */
export const PROBLEM_CODES = [
  'password-exposed',
  'password-on-retired',
  'password-to-adopt',
  'password-refused',
  'password-mistyped',
  'ca-expiring',
  'tablet-failed',
  'tablet-lacks',
  'tablet-unseen',
] as const;

export type ProblemCode = (typeof PROBLEM_CODES)[number];

/** Something that needs the admin. It never holds a secret. */
export interface Problem {
  code: ProblemCode;
  /** It stays the same for as long as the problem lasts, even where the message changes. */
  key: string;
  message: string;
  cure?: Cure;
  /** The serial of the tablet that it is about. */
  tablet?: string;
  ssid?: string;
  ssidHex?: string;
}

export const DEFAULT_UNSEEN_DAYS = 45;
export const MAX_UNSEEN_DAYS = 36_500;

export function groupedByCode(problems: readonly Problem[]): Problem[][] {
  return PROBLEM_CODES.map((code) => problems.filter((problem) => problem.code === code)).filter(
    ({ length }) => length > 0,
  );
}
