import type { Curable, Cure, CureCode } from '../../common/cures.js';

const WORDS: Record<CureCode, (cure: Cure) => string> = {
  'skip-invalid': () => 'To import the other rows, add --skip-invalid.',
  'choose-encoding': ({ value = 'windows-1250' }) =>
    `To name its encoding, add an option such as --encoding ${value}.`,
  'choose-column': ({ field = 'FIELD' }) =>
    `To choose a column, add --map ${field}=COLUMN, with its header or its letter.`,
  'give-domain': ({ value = 'DOMAIN' }) => `To name the server's domain, add --domain ${value}.`,
  'give-login': () =>
    'To give a login, add --identity NAME. Its password is asked for, or read with --password-stdin.',
  'give-ca': () => 'To give it, add --ca-file FILE.',
  'edit-network': ({ field = 'FIELD', value = field.toUpperCase() }) =>
    `To change it, run "wifleet networks set SSID --${field} ${value}".`,
  'export-by-group': () => 'To export it in parts, add --group GROUP.',
  'keep-edits': () =>
    'To keep such edits, import with --keep-edits. "wifleet import --undo" takes an import back.',
  'allow-removals': ({ value = 'N' }) => `If they should go, use --max-removals ${value}.`,
  provision: ({ tablet = 'ID' }) => `Run "wifleet provision ${tablet}".`,
  'without-root': ({ tablet = 'ID' }) =>
    `To work on it without root, run "wifleet provision ${tablet} --without-root".`,
  'use-store-method': () => 'Try again with a restart: add --method store.',
  'use-reboot': () => 'Try again with a full restart: add --reboot.',
  'use-groups': () =>
    'To give it fewer networks, use groups: "wifleet import --group" and "wifleet devices set ID --group".',
  'take-over': () => 'To remove them, provision it with --take-over.',
  'adopt-password': ({ tablet = 'ID' }) =>
    `To put that one in your list, run "wifleet networks adopt SSID --from ${tablet}".`,
  'force-adopt': () => 'To adopt it all the same, add --force.',
  'change-exposed': () => '"wifleet networks list --exposed" lists them.',
  reinstate: ({ tablet = 'ID' }) =>
    `To put it back in service, run "wifleet devices reinstate ${tablet}".`,
  'do-not-prune': () => 'Run this again without --prune.',
  'prune-or-roll-back': () =>
    'Remove the tablet\'s own networks with --prune, or run "wifleet rollback ID".',
  'list-tablets': () => '"wifleet devices" lists the tablets.',
  'add-to-group': () => 'Add one with "wifleet devices set ID --group GROUP".',
  'start-adb': () => 'Start it with "adb start-server", then run this again.',
  'use-tunnel': ({ value = 'HOST:5037' }) => {
    const split = value.lastIndexOf(':');
    return `To open one, run "ssh -N -L 5038:127.0.0.1${value.slice(split)} ${value.slice(0, split)}".`;
  },
  'set-history-limit': () =>
    'Set a limit with a command such as "wifleet database keep-history --days 365".',
  'rotate-key': () => 'Replace that key with "wifleet database rotate-key".',
  'force-restore': () => 'To replace it, add --force.',
  'restore-backup': () => 'To restore a backup, run "wifleet database restore FILE --force".',
};

/** The message, followed by its cure in the command line's words. */
export function withCure({ message, cure }: Curable): string {
  return cure ? `${message} ${WORDS[cure.code](cure)}` : message;
}
