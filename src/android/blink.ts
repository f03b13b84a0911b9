import type { AdbLink } from '../adb/link.js';
import type { Deadlines } from '../common/deadlines.js';
import { WifleetError } from '../common/errors.js';
import { sequence } from './shell/script.js';

export const BLINK_SECONDS = 12;
const KEYCODE_SLEEP = 223;
const KEYCODE_WAKEUP = 224;

const SCREEN = {
  /** Sets `$s` to `lit` or `dark`, from PowerManagerService's dump. Samsung prints the second form. */
  look: 'case $(dumpsys power) in *mWakefulness=Awake*|*"getWakefulnessLocked()=Awake"*) s=lit;; *mWakefulness=*|*"getWakefulnessLocked()="*) s=dark;; *) s=none;; esac',
  turn: 'input keyevent $away',
  putBack: 'input keyevent $back',
};
const EXIT = { refused: 3, notRunning: 4 };

/**
 * Turns the screen on and off for some seconds, and leaves it as it was found. It resolves once
 * Android has confirmed the first change; the tablet does the rest alone, with or without its cable.
 *
 * Keys are used, and no setting such as the brightness, so that a job that is killed halfway
 * leaves nothing behind. The shell user may send them, and they work on the lock screen.
 */
export async function blinkScreen(link: AdbLink, deadlines: Deadlines): Promise<void> {
  if (link.attachment.state === 'recovery') throw notRunning();
  const { exitCode } = await link.shell(`(${blinkScript()})`, { timeoutMs: deadlines.command });
  if (exitCode === EXIT.notRunning) throw notRunning();
  if (exitCode === 0) return;
  throw new WifleetError(
    'COMMAND_FAILED',
    'The tablet did not let adb turn its screen on or off. Open its cover. On some makes, such as Xiaomi, turn on "USB debugging (Security settings)" in its developer options.',
  );
}

function blinkScript(): string {
  return sequence(
    'trap "" HUP PIPE',
    SCREEN.look,
    'found=$s',
    `[ $found != none ] || exit ${EXIT.notRunning}`,
    `away=${KEYCODE_WAKEUP} back=${KEYCODE_SLEEP}`,
    `[ $found = dark ] || away=${KEYCODE_SLEEP} back=${KEYCODE_WAKEUP}`,
    // `input` can exit with 0 when its key is dropped, so only the dump counts.
    SCREEN.turn,
    `for n in 1 2 3; do ${SCREEN.look}; [ $s = $found ] || break; sleep 1; done`,
    `[ $s != $found ] && [ $s != none ] || { ${SCREEN.putBack}; exit ${EXIT.refused}; }`,
    `{ (${keepBlinking()}) & }`,
  );
}

function keepBlinking(): string {
  const blink = sequence(SCREEN.putBack, 'sleep 1', SCREEN.turn, 'sleep 1');
  return sequence(
    // Redirected from outside, mksh would keep the request's output open.
    'exec </dev/null >/dev/null 2>&1',
    // mksh's SECONDS goes on while an unplugged tablet is suspended, so it does not resume later.
    'SECONDS=0',
    'sleep 2',
    `for n in 1 2 3 4 5; do [ $SECONDS -lt ${BLINK_SECONDS} ] || break; ${blink}; done`,
    SCREEN.putBack,
  );
}

function notRunning(): WifleetError {
  return new WifleetError(
    'ANDROID_NOT_RUNNING',
    'Android is not running, or does not say whether its screen is on, so the screen was left alone. Let the tablet finish starting, or restart it.',
  );
}
