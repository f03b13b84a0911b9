// How a store holds each option of a network, and from which API level.
import { androidHas, firstRelease, type OptionTrait } from './android-versions.js';
import type { NetworkOptions, NetworkProfile, OptionName } from './network.js';
import { formatProxy, parseProxy, type Proxy } from './proxy.js';
import type { StoredNetwork } from './store-document.js';

type Value = NetworkOptions[OptionName];

interface Holding<Held> {
  /** Up to Android 10, a tag that is written any earlier loses every network. */
  needs?: OptionTrait;
  /** What an entry that says nothing has. */
  blank?: Held;
  /** What a network that does not set it wants. Without this, the tablet's own setting stays. */
  unset?(options: NetworkOptions): Held | undefined;
  /** Its value in WifiConfiguration, and what each means. The first that fits is written. */
  xml?: { tag: string; values: [number | boolean, Held][] };
}

const HOLDINGS: { [Name in OptionName]: Holding<Required<NetworkOptions>[Name]> } = {
  // A file of its own, which the entry names: see ca-file.ts.
  caCert: {},
  // In IpConfiguration, and in ipconfig.txt beside a conf file.
  proxy: { blank: 'none' },
  proxyBypass: {
    blank: '',
    unset: ({ proxy }) => (proxy && parseProxy(proxy).kind === 'static' ? '' : undefined),
  },
  mac: {
    needs: 'randomMac',
    blank: 'device',
    xml: {
      tag: 'MacRandomizationSetting',
      // From Android 12, 1 loads as 3, and 2 changes daily.
      values: [
        [0, 'device'],
        [1, 'random'],
        [2, 'random'],
        [3, 'random'],
      ],
    },
  },
  metered: {
    needs: 'metered',
    xml: {
      tag: 'MeteredOverride',
      values: [
        [1, true],
        [2, false],
      ],
    },
  },
  autoJoin: {
    needs: 'autoJoin',
    blank: true,
    unset: () => true,
    xml: {
      tag: 'AutoJoinEnabled',
      values: [
        [true, true],
        [false, false],
      ],
    },
  },
};

const ROWS = Object.entries(HOLDINGS) as [OptionName, Holding<Value>][];

export const OPTION_TAGS = ROWS.flatMap(([, { xml }]) => xml?.tag ?? []);

/** The options that the entry must be given. The CA is not among them. */
export function differingOptions(
  network: NetworkProfile,
  found: StoredNetwork | undefined,
  api: number,
): OptionName[] {
  return ROWS.filter(([name, holding]) => {
    const wanted = wantedValue(name, network);
    if (name === 'caCert' || wanted === undefined || !canHold(holding, wanted, api)) return false;
    return wanted !== (found?.options?.[name] ?? holding.blank);
  }).map(([name]) => name);
}

/** The options that this API level has no place for. The network is usable without them. */
export function unheldOptions(
  { options }: NetworkProfile,
  api: number,
): { name: OptionName; release: string }[] {
  if (!options) return [];
  return ROWS.flatMap(([name, holding]) => {
    const value = options[name];
    if (!holding.needs || value === undefined || canHold(holding, value, api)) return [];
    return [{ name, release: firstRelease(holding.needs) }];
  });
}

/** The option as the network wants it or the entry has it, with nothing left implied. */
export function effectiveOptions(options: NetworkOptions | undefined): NetworkOptions {
  return Object.fromEntries(ROWS.map(([name, { blank }]) => [name, options?.[name] ?? blank]));
}

/** The values to put into WifiConfiguration, by tag. */
export function optionsToXml(
  network: NetworkProfile,
  old: StoredNetwork | undefined,
  api: number,
): Record<string, number | boolean> {
  const values: Record<string, number | boolean> = {};
  for (const name of differingOptions(network, old, api)) {
    const { xml }: Holding<Value> = HOLDINGS[name];
    const [stored] = xml?.values.find(([, value]) => value === wantedValue(name, network)) ?? [];
    if (xml && stored !== undefined) values[xml.tag] = stored;
  }
  return values;
}

export function optionsFromXml(textOf: (tag: string) => string): NetworkOptions {
  const options: NetworkOptions = {};
  for (const [name, { xml, blank }] of ROWS) {
    const [, value] = xml?.values.find(([stored]) => String(stored) === textOf(xml.tag)) ?? [];
    if (value !== undefined && value !== blank) Object.assign(options, { [name]: value });
  }
  return options;
}

/** A stored proxy in the catalogue's form. Android lower-cases the bypass list as it loads it. */
export function proxyOptions(proxy: Proxy, bypass: string): NetworkOptions {
  if (proxy.kind === 'none') return {};
  const hosts = proxy.kind === 'static' ? bypass.toLowerCase().split(',') : [];
  const proxyBypass = hosts
    .map((host) => host.trim())
    .filter(Boolean)
    .join();
  return { proxy: formatProxy(proxy), ...(proxyBypass && { proxyBypass }) };
}

/** `network` with more options. One that has none keeps no key for them. */
export function withOptions(network: StoredNetwork, more: NetworkOptions): StoredNetwork {
  if (Object.keys(more).length === 0) return network;
  return { ...network, options: { ...network.options, ...more } };
}

function wantedValue(name: OptionName, { options = {} }: NetworkProfile): Value {
  return options[name] ?? HOLDINGS[name].unset?.(options);
}

/** Every version can do without a tag, and so holds the blank value. */
function canHold({ needs, blank }: Holding<Value>, value: Value, api: number): boolean {
  return value === blank || !needs || androidHas(api, needs);
}
