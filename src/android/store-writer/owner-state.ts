import { androidHas } from '../../wifi/android-versions.js';
import { waitUntil } from '../shell/script.js';
import type { AndroidTablet } from '../tablet.js';

/** A shell condition. */
export function ownerHasStarted(tablet: AndroidTablet): string {
  return !androidHas(tablet.api, 'workingPidof')
    ? serviceIsUp(tablet)
    : `pidof ${tablet.store.owner.process} >/dev/null`;
}

/** A shell condition: the process is gone, and init is not about to start it. */
export function ownerHasStopped(tablet: AndroidTablet): string {
  const initAgrees = `! ${serviceIsUp(tablet)}`;
  return !androidHas(tablet.api, 'workingPidof')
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
