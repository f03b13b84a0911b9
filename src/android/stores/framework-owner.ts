import { sequence } from '../shell/script.js';
import type { StoreOwner } from './wifi-store.js';

export const BOOT_COMPLETED = '[ "$(getprop sys.boot_completed)" = 1 ]';

/**
 * Android counts each start of its framework, and after five in a few minutes begins to reset the
 * tablet (RescueParty.noteBoot; from 11 PackageWatchdog). This takes one off the count.
 */
const DISCOUNT_START =
  'for p in sys crashrecovery; do p=$p.rescue_boot_count; c=$(getprop $p); [ "${c:-0}" -gt 0 ] && setprop $p $((c-1)); done';

// The property stays 1 across `stop`. Android sets it again at the end of each start (finishBooting).
const FORGET_BOOT = '[ "$(getprop init.svc.zygote)" = stopped ] && setprop sys.boot_completed 0';

const START = sequence(DISCOUNT_START, FORGET_BOOT, 'start');

/** From Android 8: system_server, which reads the store once per start, whatever the radio does. */
export const frameworkOwner: StoreOwner = {
  name: 'Android',
  startDeadline: 'frameworkStart',
  needsRadio: false,
  process: 'system_server',
  services: ['zygote'],
  isUp: BOOT_COMPLETED,
  // If it crashes over and over on what we wrote, those starts are ours too.
  whileStarting: DISCOUNT_START,
  stop: () => 'stop',
  start: () => START,
  restore: () => START,
  startRestores: () => true,
};
