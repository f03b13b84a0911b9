import { caOf, expiryDay, readCa } from './certificate.js';
import {
  isEap,
  MAC_CHOICES,
  type NetworkOptions,
  type OptionName,
  type OptionsPatch,
  type Security,
} from './network.js';
import { parseProxy, readBypass, readProxy } from './proxy.js';
import type { Reading } from './reading.js';

/** What a form or a help text needs. It is plain data, which the API serves. */
export interface OptionDescription {
  name: OptionName;
  column: string;
  /** As the command line's help shows it. */
  flag: string;
  label: string;
  help: string;
  /** What holds when the option is not set. */
  unset: string;
  /** `yes-no` is a boolean, and the others are strings. */
  kind: 'certificate' | 'text' | 'choice' | 'yes-no';
  choices?: readonly { value: string; label: string }[];
  onlyEap?: boolean;
}

type Values = Required<NetworkOptions>;

interface Option<Value> extends Omit<OptionDescription, 'name'> {
  /** From a person's text, trimmed and not empty, to the canonical value. */
  read(text: string): Reading<Value>;
  /** A value that means the same as none, and so is not kept. */
  implied?: Value;
  /** Why it cannot stand beside the options above it. */
  conflict?(others: NetworkOptions): string | undefined;
  /** For people, where the value itself is no use to them. */
  summary?(value: Value): string;
}

/** In the order of an export and of a form. */
const TABLE: { [Name in OptionName]: Option<Values[Name]> } = {
  caCert: {
    column: 'ca_cert',
    flag: '--ca-file <file>',
    label: 'CA certificate',
    help: "The CA that signed the server's certificate: PEM or DER, one certificate or a chain",
    unset: "The system's CAs, or one that the tablet already has for this domain",
    kind: 'certificate',
    onlyEap: true,
    read: (text) => {
      const { value, fault } = readCa(text);
      return value ? { value: value.pem } : { fault };
    },
    summary: (caCert) => {
      const ca = caOf({ options: { caCert } });
      return ca ? `${ca.subject}, until ${expiryDay(ca)}` : 'unreadable';
    },
  },
  proxy: {
    column: 'proxy',
    flag: '--proxy <proxy>',
    label: 'Proxy',
    help: 'Either host:port, the URL of a PAC file, or none',
    unset: "The tablet's own setting",
    kind: 'text',
    read: readProxy,
  },
  proxyBypass: {
    column: 'proxy_bypass',
    flag: '--proxy-bypass <hosts>',
    label: 'Proxy bypass',
    help: 'Hosts to reach without the proxy, split by commas',
    unset: 'No hosts',
    kind: 'text',
    read: readBypass,
    conflict: ({ proxy }) =>
      parseProxy(proxy ?? 'none').kind === 'static'
        ? undefined
        : 'it needs a proxy of the form host:port. Give one, or empty the list.',
  },
  mac: {
    column: 'mac',
    flag: '--mac <device|random>',
    label: 'MAC address',
    help: 'The address that a tablet shows to this network, from Android 10',
    unset: "The tablet's own setting (new: the device's address)",
    kind: 'choice',
    choices: [
      { value: 'device', label: "The device's own" },
      { value: 'random', label: 'Random' },
    ],
    read: (text) => {
      const word = text.toLowerCase().replace(/^randomi[sz]ed$/, 'random');
      const value = MAC_CHOICES.find((choice) => choice === word);
      return value ? { value } : { fault: 'it must be device or random. Correct it, or empty it.' };
    },
  },
  metered: {
    column: 'metered',
    flag: '--metered <yes|no>',
    label: 'Metered',
    help: 'Whether Android holds back large downloads, from Android 8.1',
    unset: "The tablet's own setting",
    kind: 'yes-no',
    read: readYesNo,
  },
  autoJoin: {
    column: 'auto_join',
    flag: '--auto-join <yes|no>',
    label: 'Auto-join',
    help: 'Whether a tablet joins by itself when in range, from Android 11',
    unset: 'Yes',
    kind: 'yes-no',
    read: readYesNo,
    implied: true,
  },
};

export const OPTION_NAMES = Object.keys(TABLE) as OptionName[];

export const OPTIONS: readonly OptionDescription[] = OPTION_NAMES.map((name) => {
  const { column, flag, label, help, unset, kind, choices, onlyEap } = TABLE[name];
  return { name, column, flag, label, help, unset, kind, choices, onlyEap };
});

export function mapOptions<T>(make: (option: OptionDescription) => T): Record<OptionName, T> {
  const entries = OPTIONS.map((option) => [option.name, make(option)]);
  return Object.fromEntries(entries) as Record<OptionName, T>;
}

/** Empty text gives `null`, which clears the option in a patch. */
export function readOption<Name extends OptionName>(
  name: Name,
  text: string,
): Reading<Values[Name] | null> {
  const trimmed = text.trim();
  return trimmed ? TABLE[name].read(trimmed) : { value: null };
}

/** The text that `readOption` reads back exactly. It is empty for an option that is not set. */
export function printOption(name: OptionName, options: OptionsPatch | undefined): string {
  const value = options?.[name] ?? '';
  if (typeof value === 'string') return value;
  return value ? 'yes' : 'no';
}

/** Like `printOption`, but always one short line. */
export function summariseOption(name: OptionName, options: NetworkOptions | undefined): string {
  const option: Option<unknown> = TABLE[name];
  const text = printOption(name, options);
  return text && (option.summary?.(options?.[name]) ?? text);
}

/**
 * The options that `patch` makes of `stored`, in the table's order. A stored option that no longer
 * fits the network is dropped, and one that the patch gives is a fault, worded to follow a name.
 */
export function mergeOptions(
  stored: NetworkOptions | undefined,
  patch: OptionsPatch,
  security: Security,
): { options?: NetworkOptions; faults: Partial<Record<OptionName, string>> } {
  const options: NetworkOptions = {};
  const faults: Partial<Record<OptionName, string>> = {};
  let isAllRead = true;
  for (const name of OPTION_NAMES) {
    const option: Option<unknown> = TABLE[name];
    const isGiven = patch[name] !== undefined;
    const { value, fault }: Reading<unknown> = isGiven
      ? readOption(name, printOption(name, patch))
      : { value: stored?.[name] ?? null };
    if (value === null || (!fault && value === option.implied)) continue;
    if (fault) isAllRead = false;
    // Beside a value that could not be read, a conflict would be the same fault twice.
    const conflict = isAllRead ? option.conflict?.(options) : undefined;
    const problem = fault ?? securityFault(option, security) ?? conflict;
    if (!problem) Object.assign(options, { [name]: value });
    else if (isGiven) faults[name] = `cannot have that ${option.column}: ${problem}`;
  }
  return { ...(Object.keys(options).length > 0 && { options }), faults };
}

function securityFault({ onlyEap }: Option<unknown>, security: Security): string | undefined {
  return onlyEap && !isEap(security)
    ? `it is for eap networks, and this one is ${security}. Remove it, or set the security to eap.`
    : undefined;
}

function readYesNo(text: string): Reading<boolean> {
  if (/^(?:y|yes|true|on|1)$/i.test(text)) return { value: true };
  if (/^(?:n|no|false|off|0)$/i.test(text)) return { value: false };
  return { fault: 'it must be yes or no. Correct it, or empty it.' };
}
