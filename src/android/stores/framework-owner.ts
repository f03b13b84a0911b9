import type { StoreOwner } from './wifi-store.js';

/** From Android 8: system_server, which reads the store once per start, whatever the radio does. */
export const frameworkOwner: StoreOwner = {
  name: 'Android',
  startDeadline: 'frameworkStart',
  needsRadio: false,
  process: 'system_server',
  services: ['zygote'],
  stop: () => 'stop',
  start: () => 'start',
  restore: () => 'start',
  startRestores: () => true,
};
