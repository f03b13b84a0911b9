import type { NetworkOptions, NetworkPatch } from '../../wifi/network.js';
import { readOption } from '../../wifi/options.js';
import { UNKNOWN_PROXY } from '../../wifi/side-files.js';

/** A proxy that Android cannot use is no reason to lose the network, so it becomes a note. */
export interface ProxySetting {
  patch: Pick<NetworkPatch, 'proxy' | 'proxyBypass'>;
  note?: string;
}

export const NO_PROXY: ProxySetting = { patch: {} };

export function pacProxy(url: string | undefined): ProxySetting {
  return url ? checked(url, []) : dropped('it is found by itself (WPAD), which Android cannot do.');
}

export function staticProxy(
  host: string | undefined,
  port: string | undefined,
  bypass: readonly string[] = [],
): ProxySetting {
  return checked(`${host?.replace(/^https?:\/\//i, '') ?? ''}:${port ?? ''}`, bypass);
}

/** As a tablet's store holds it. */
export function storedProxy({ proxy = 'none', proxyBypass }: NetworkOptions): ProxySetting {
  if (proxy === 'none') return NO_PROXY;
  if (proxy === UNKNOWN_PROXY) return dropped(`it is ${UNKNOWN_PROXY}.`);
  return checked(proxy, proxyBypass ? proxyBypass.split(',') : []);
}

function checked(text: string, bypass: readonly string[]): ProxySetting {
  const { value: proxy, fault } = readOption('proxy', text);
  if (fault) return dropped(fault);
  const hosts = bypass
    .map((host) => host.trim().replace(/^\./, '*.'))
    .filter((host) => readOption('proxyBypass', host).value);
  const patch = { proxy, proxyBypass: hosts.join(',') || null };
  return hosts.length === bypass.length
    ? { patch }
    : { patch, note: 'loses the exceptions to its proxy that are not host names.' };
}

function dropped(reason: string): ProxySetting {
  return { patch: {}, note: `is taken without its proxy: ${reason}` };
}
