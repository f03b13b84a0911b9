import { createPacer } from '../../common/pacing.js';
import { isEap, needsPassword } from '../../wifi/network.js';
import { toSsid } from '../../wifi/ssid.js';
import { readEap } from '../entries/eap.js';
import {
  type Entry,
  type LeftOut,
  type Settings,
  openNetwork,
  sourceFromEntries,
  withSettings,
} from '../entries/entry.js';
import { NO_PROXY, pacProxy, type ProxySetting, staticProxy } from '../entries/proxy.js';
import { trustInCertificates } from '../entries/server.js';
import type { ImportSource } from '../source.js';
import { flagAt, textAt, type Value, walk } from '../syntax/value.js';
import { readSecurity } from '../table/words.js';

/** DevicePolicyManager's EXTRA_PROVISIONING_WIFI_SSID and its like. */
const PREFIX = 'android.app.extra.PROVISIONING_WIFI_';

/** The network in the text of an Android enrolment QR code. `undefined` if the JSON has none. */
export async function readEnrolment(documents: Value[]): Promise<ImportSource | undefined> {
  const pace = createPacer();
  const codes: Value[] = [];
  for (const value of walk(documents)) {
    if (!(value instanceof Map)) continue;
    if (value.has(`${PREFIX}SSID`)) codes.push(value);
    await pace();
  }
  return codes.length > 0 ? sourceFromEntries(entriesOf(codes), 'json') : undefined;
}

function* entriesOf(codes: Value[]): Generator<Entry> {
  for (const code of codes) {
    const get = (key: string): string | undefined => textAt(code, PREFIX + key) || undefined;
    const proxy = readProxy(get);
    const settings = { ...proxy.patch, hidden: flagAt(code, `${PREFIX}HIDDEN`) };
    const ssid = toSsid((get('SSID') ?? '').replace(/^"(.+)"$/s, '$1'));
    yield { ssid, ...withSettings(readCredentials(get), settings, proxy.note) };
  }
}

type Get = (key: string) => string | undefined;

function readCredentials(get: Get): Settings | LeftOut {
  const [type, password, ca] = [get('SECURITY_TYPE'), get('PASSWORD'), get('CA_CERTIFICATE')];
  const implied = password ? 'wpa2' : 'open';
  const security = type ? readSecurity(type) : implied;
  if (!security) return { leftOut: 'its security type is unknown.' };
  if (!needsPassword(security)) return openNetwork(security, password);
  if (!isEap(security)) return { patch: { security, password } };
  return readEap({
    methods: [get('EAP_METHOD')],
    inner: get('PHASE2_AUTH'),
    identity: get('IDENTITY'),
    password,
    anonymousIdentity: get('ANONYMOUS_IDENTITY'),
    serverNames: [get('DOMAIN') ?? ''],
    trust: trustInCertificates(ca ? [ca] : []),
  });
}

function readProxy(get: Get): ProxySetting {
  const [host, pac] = [get('PROXY_HOST'), get('PAC_URL')];
  if (host) return staticProxy(host, get('PROXY_PORT'), get('PROXY_BYPASS')?.split(','));
  return pac ? pacProxy(pac) : NO_PROXY;
}
