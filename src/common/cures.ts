// A message says what is wrong in words that fit anywhere. Where the cure is a flag on the command
// line and a control in the console, the message leaves it out and carries one of these codes.

/** Every code is public. `cli/print/cures.ts` and `console/lib/cures.ts` put each into words. */
export const CURE_CODES = [
  // Import
  'skip-invalid',
  'choose-encoding',
  'choose-column',
  'give-domain',
  'give-login',
  'give-ca',
  'edit-network',
  'export-by-group',
  'keep-edits',
  'allow-removals',
  // Tablets
  'provision',
  'without-root',
  'use-store-method',
  'use-reboot',
  'use-groups',
  'do-not-prune',
  'take-over',
  'adopt-password',
  'force-adopt',
  'change-exposed',
  'reinstate',
  'prune-or-roll-back',
  'list-tablets',
  'add-to-group',
  // Stations
  'start-adb',
  'use-tunnel',
  // Database and key
  'set-history-limit',
  'rotate-key',
  'force-restore',
  'restore-backup',
] as const;

export type CureCode = (typeof CURE_CODES)[number];

export interface Cure {
  code: CureCode;
  /** The serial of the tablet that it is for. */
  tablet?: string;
  ssid?: string;
  /** The field of an import that it is for. */
  field?: string;
  /** A value to suggest, such as an encoding or a domain. Never a secret. */
  value?: string;
}

/** An error or a warning, as far as showing it goes. */
export interface Curable {
  message: string;
  cure?: Cure | undefined;
}
