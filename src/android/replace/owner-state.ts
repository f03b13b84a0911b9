import type { AndroidTablet } from '../tablet.js';

/** A shell condition. Android 5 has no pidof, so init's word has to do there. */
export function ownerHasStarted(tablet: AndroidTablet): string {
  return tablet.api < 23 ? serviceIsUp(tablet) : `pidof ${tablet.store.owner.process} >/dev/null`;
}

/** A shell condition: the process is gone, and init is not about to start it. */
export function ownerHasStopped(tablet: AndroidTablet): string {
  const initAgrees = `! ${serviceIsUp(tablet)}`;
  return tablet.api < 23 ? initAgrees : `{ ! ${ownerHasStarted(tablet)} && ${initAgrees}; }`;
}

/** Running, stopping or restarting. */
function serviceIsUp({ store }: AndroidTablet): string {
  const states = store.owner.services.map((name) => `$(getprop init.svc.${name})`).join('');
  return `case ${states} in *ing*) ;; *) false;; esac`;
}
