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
