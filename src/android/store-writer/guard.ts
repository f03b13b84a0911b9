import { newId } from '../../common/ids.js';
import { chain, sequence, waitUntil } from '../shell/script.js';
import { SHELL_ID, STAGING_PREFIX } from '../shell/staging.js';
import type { AndroidTablet } from '../tablet.js';

const WATCHDOG_SECONDS = 60;
const NAP_SECONDS = 4;
const WAKE_LOCK = 'wifleet';
const RELEASE_WAKE_LOCK = `{ echo ${WAKE_LOCK} >/sys/power/wake_unlock; } 2>/dev/null`;

/**
 * The scripts that keep a quiet tablet safe when its cable is pulled.
 *
 * A watchdog on the tablet wakes it after a minute. The new store can only be made in, and renamed
 * out of, the `gate` folder, and the watchdog deletes that folder before it wakes the tablet. So a slow
 * write either finished before the wake, or fails.
 */
export class Guard {
  /** Beside the store, so that a rename out of it is atomic. */
  readonly gate: string;
  readonly staging: string;
  private readonly prefix: string;
  private readonly home: string;
  private readonly waking: string;

  constructor(private readonly tablet: AndroidTablet) {
    const token = newId();
    this.prefix = `${tablet.store.folder}/.wifleet-`;
    this.home = `${this.prefix}guard-${token}`;
    this.waking = `${this.prefix}waking`;
    this.gate = `${this.home}/gate`;
    this.staging = STAGING_PREFIX + token;
  }

  /** Dismisses the watchdog of an earlier run, waits for one that has already fired, and sets up. */
  arm(restore: string | null): string {
    const { api, deadlines } = this.tablet;
    return sequence(
      `for d in ${this.prefix}guard-* ${STAGING_PREFIX}*; do [ ! -e $d ] || rm -rf $d; done`,
      `${waitUntil(`[ ! -d ${this.waking} ]`, deadlines.stop / 2, api)} || rm -rf ${this.waking}`,
      chain(
        'umask 077',
        `mkdir -p ${this.gate} ${this.staging}`,
        `chown ${SHELL_ID}:${SHELL_ID} ${this.staging}`,
        restore !== null && `{ ${this.holdWakeLock()}; (${this.watchdog(restore)}) & }`,
      ),
    );
  }

  closeGate(): string {
    return `rm -rf ${this.gate} ${this.staging}`;
  }

  /** Removes all that any run left. A watchdog ends at its next look after losing its folder. */
  dismiss(): string {
    return sequence(RELEASE_WAKE_LOCK, `rm -rf ${this.prefix}* ${STAGING_PREFIX}*`);
  }

  /** Longer deadlines must not make the watchdog cut every write short. */
  private get seconds(): number {
    return Math.max(WATCHDOG_SECONDS, Math.ceil(this.tablet.deadlines.push / 750));
  }

  /** An unplugged tablet suspends, and `sleep` stands still then. The lock lapses by itself. */
  private holdWakeLock(): string {
    const nanoseconds = `${2 * this.seconds}000000000`;
    return `{ echo ${WAKE_LOCK} ${nanoseconds} >/sys/power/wake_lock; } 2>/dev/null`;
  }

  private watchdog(restore: string): string {
    const naps = Math.ceil(this.seconds / NAP_SECONDS);
    return sequence(
      // Redirected from outside, mksh would keep the request's output open.
      'exec </dev/null >/dev/null 2>&1',
      `n=0; while [ -d ${this.home} ] && [ $((n+=1)) -le ${naps} ]; do sleep ${NAP_SECONDS}; done`,
      `[ -d ${this.home} ] && mv ${this.home} ${this.waking} || exit`,
      `rm -rf ${this.waking}/gate ${this.staging}`,
      restore,
      RELEASE_WAKE_LOCK,
      `rm -rf ${this.waking}`,
    );
  }
}
