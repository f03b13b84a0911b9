import type { Device } from '../device.js';
import type { Config } from '../options.js';

const RELEASES = '5.0.2 5.1.1 6.0.1 7.0 7.1.1 8.0.0 8.1.0 9 10 11 12 12 13 14 15 16 17'.split(' ');

export function buildProperties({ api, model, maker }: Config): Record<string, string> {
  const release = RELEASES[api - 21] ?? '';
  return {
    'ro.build.version.sdk': String(api),
    'ro.build.version.release': release,
    'ro.build.fingerprint': `Lenovo/X304F/X304F:${release}/VIRTUAL/1:user/release-keys`,
    'ro.product.model': model,
    'ro.product.manufacturer': maker.toUpperCase(),
    ...(maker === 'huawei' && { 'ro.build.version.emui': 'EmotionUI_10.1.0' }),
    'ro.product.name': 'X304F',
    'ro.product.device': 'X304F',
  };
}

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
