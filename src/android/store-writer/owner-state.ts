import { waitUntil } from '../shell/script.js';
import type { AndroidTablet } from '../tablet.js';

// Android 5 has no pidof, and stock 6's matches every process, so init's word has to do there.
const PIDOF_SINCE = 24;

/** A shell condition. */
export function ownerHasStarted(tablet: AndroidTablet): string {
  return tablet.api < PIDOF_SINCE
    ? serviceIsUp(tablet)
    : `pidof ${tablet.store.owner.process} >/dev/null`;
}

/** A shell condition: the process is gone, and init is not about to start it. */
export function ownerHasStopped(tablet: AndroidTablet): string {
  const initAgrees = `! ${serviceIsUp(tablet)}`;
  return tablet.api < PIDOF_SINCE
    ? initAgrees
    : `{ ! ${ownerHasStarted(tablet)} && ${initAgrees}; }`;
}

/** Waits until it is worth asking for a dump. */
export function awaitOwner(tablet: AndroidTablet, timeoutMs: number, justStarted = false): string {
  const { isUp = ownerHasStarted(tablet), whileStarting } = tablet.store.owner;
  return waitUntil(isUp, timeoutMs, tablet.api, {
    meanwhile: whileStarting,
    napsFirst: justStarted,
  });
}

/** Running, stopping or restarting. */
function serviceIsUp({ store }: AndroidTablet): string {
  const states = store.owner.services.map((name) => `$(getprop init.svc.${name})`).join('');
  return `case ${states} in *ing*) ;; *) false;; esac`;
}
