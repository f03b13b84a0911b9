import type { Curable, Cure, CureCode } from '../api/types';

// These name the console's own controls, and never a flag.
const WORDS: Record<CureCode, (cure: Cure) => string> = {
  'skip-invalid': () => 'You can also skip the invalid rows.',
  'choose-encoding': () => 'You can choose its encoding in the Encoding list.',
  'choose-column': () => 'Under Columns, you can choose what each holds.',
  'give-domain': () => "Give the server's domain under Enterprise networks.",
  'give-login': () => 'Give a login under Enterprise networks.',
  'give-ca': () => 'Choose it under Enterprise networks.',
  'edit-network': () => 'To change it, edit the network on the Networks page.',
  'export-by-group': () => 'Export one group at a time.',
  'keep-edits': () => 'To keep it, tick “Keep newer edits” under Options.',
  'allow-removals': () => 'If they should go, confirm that when you are asked.',
  provision: () => 'Press Provision.',
  'without-root': () => 'It can also be provisioned without root.',
  'use-store-method': () =>
    'Try again, and tick “Always replace the Wi-Fi store” under the plan’s Options.',
  'use-reboot': () =>
    'Try again, and tick “Reboot each tablet that changes” under the plan’s Options.',
  'use-groups': () =>
    'To give it fewer networks, put the networks in groups, and the tablet in only some of them.',
  'take-over': () =>
    'To remove them, tick “Remove networks of other groups” under the plan’s Options.',
  'adopt-password': () => 'You can adopt it on the Fleet page.',
  'force-adopt': () => 'If it is not, edit the network on the Networks page.',
  'change-exposed': () => 'The Networks page lists them.',
  reinstate: () => 'To put it back in service, press Reinstate on its page.',
  'do-not-prune': () => 'Try again without removing the other networks.',
  'prune-or-roll-back': () =>
    'Tick “Remove all other networks” under the plan’s Options, or roll it back on its page.',
  'list-tablets': () => 'The Fleet page lists the tablets.',
  'add-to-group': () => 'On the Fleet page, select a tablet and press Groups.',
  'start-adb': () => 'Try again. If it stays down, restart the computer that it runs on.',
  'use-tunnel': () => 'The manual describes how, under adding computers.',
  'set-history-limit': () => 'Set a limit on the History page.',
  'rotate-key': () => 'Replace that key, as the manual describes.',
  'force-restore': () => 'Confirm that it may be replaced.',
  'restore-backup': () => 'The manual describes how to restore a backup.',
};

/** The message, followed by its cure in the console's words. */
export function withCure({ message, cure }: Curable): string {
  return cure ? `${message} ${WORDS[cure.code](cure)}` : message;
}
