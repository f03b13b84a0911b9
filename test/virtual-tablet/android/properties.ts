import type { Device } from '../device.js';
import { buildProperties } from './build-properties.js';

export function properties({
  config,
  android,
  inRecovery,
  debuggable,
}: Device): Record<string, string> {
  const identity = { 'ro.serialno': config.serial, 'ro.boot.serialno': config.serial };
  if (inRecovery) {
    // The recovery is a build of its own, here always one that uses the other kind of store.
    const recovery = buildProperties({ ...config, api: config.api >= 26 ? 25 : 28 });
    return { ...recovery, ...identity, 'ro.twrp.boot': '1', 'init.svc.recovery': 'running' };
  }
  const zygote = {
    down: 'stopped',
    starting: 'running',
    up: 'running',
    stopping: 'stopping',
    crashing: 'restarting',
  }[android.framework];
  const supplicant = config.api < 26 ? 'p2p_supplicant' : 'wpa_supplicant';
  return {
    ...buildProperties(config),
    ...identity,
    'ro.debuggable': debuggable ? '1' : '0',
    ...(config.api >= 24 && {
      [config.api >= 30 ? 'ro.organization_owned' : 'ro.device_owner']: String(config.deviceOwner),
    }),
    'init.svc.zygote': zygote,
    [`init.svc.${supplicant}`]: android.supplicantUp ? 'running' : 'stopped',
    ...(config.startupPin && {
      'ro.crypto.state': 'encrypted',
      'ro.crypto.type': 'block',
      'vold.decrypt': android.awaitsPin
        ? 'trigger_restart_min_framework'
        : 'trigger_restart_framework',
    }),
    ...android.properties,
  };
}
