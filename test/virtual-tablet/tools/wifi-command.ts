// `cmd wifi`, from Android 11 (WifiShellCommand).
import { isUtf8 } from 'node:buffer';
import { ROOT } from '../android/disk.js';
import { unquote, type Entry } from '../android/entry.js';
import { TYPES } from '../android/xml-security.js';
import { XmlStore, type Request } from '../android/xml-store.js';
import type { Device } from '../device.js';
import { untranslate } from '../shell/paths.js';
import { fail, print, type Call, type Reply } from './tool.js';
import { Arguments, BadArgument } from './wifi-arguments.js';
import { help } from './wifi-help.js';

const TYPE_NAMES = 'open,wep,wpa2-psk,wpa2-enterprise,wpa3-sae,,owe,,,wpa3 enterprise'.split(',');
const ALWAYS_ALLOWED =
  'help -h status set-wifi-enabled list-networks forget-network start-scan'.split(' ');
const MAC_SCHEMES = { none: 'factory', non_persistent: 'daily' } as const;

/** 11 has a row for each network. Later, a caller gets a copy for each of its types. */
function listNetworks(entries: Entry[], api: number): Reply {
  if (entries.length === 0) return print('No networks');
  const rows = entries.flatMap(({ id, shownSsid, network: { security }, types }) => {
    const named = types.map(({ type, upgraded }) => `${TYPE_NAMES[type]}${upgraded ? '^' : ''}`);
    return (api >= 31 ? named : [security === 'wep' ? 'null' : security]).map(
      (type) => `${String(id).padEnd(12)} ${unquote(shownSsid).padEnd(32)} ${type.padEnd(4)}`,
    );
  });
  return print('Network Id      SSID                         Security type', ...rows);
}

function readSecret(args: Arguments, kind: string): string {
  if (kind === 'open' || kind === 'owe') return '';
  const secret = args.required();
  return kind === 'wep' && /^([0-9a-f]{10}|[0-9a-f]{26}|[0-9a-f]{58})$/i.test(secret)
    ? secret
    : `"${secret}"`;
}

/** 13 keeps hex as it was given, and later versions turn it into text where they can. */
function fromHex(hex: string, api: number): string {
  const bytes = Buffer.from(hex, 'hex');
  if (bytes.length * 2 !== hex.length) return '';
  return api === 33 ? hex : isUtf8(bytes) ? `"${bytes.toString()}"` : hex.toLowerCase();
}

/** buildWifiConfiguration. */
function readRequest(args: Arguments, api: number, notices: string[]): Request {
  const [ssid, kind] = [args.required(), args.required()];
  if (!['open', 'owe', 'wpa2', 'wpa3', ...(api >= 34 ? ['wep'] : [])].includes(kind))
    throw new BadArgument(`Unknown network type ${kind}`);
  const request: Request = {
    shownSsid: `"${ssid}"`,
    type: TYPES[kind as keyof typeof TYPES],
    stored: readSecret(args, kind),
    hidden: false,
    options: { mac: 'random', metered: undefined, autoJoin: true },
  };
  const { options } = request;
  // From 14 a BSSID that is not given is cleared.
  if (api >= 34) options.bssid = undefined;
  for (let option = args.option(); option; option = args.option()) {
    if (option === '-m') options.metered = true;
    else if (option === '-d') options.autoJoin = false;
    else if (option === '-b') options.bssid = args.required().toLowerCase();
    else if (option === '-h' && api >= 31) request.hidden = true;
    else if (option === '-r' && api >= 31)
      options.mac = MAC_SCHEMES[args.required() as keyof typeof MAC_SCHEMES] ?? 'random';
    else if (option === '-x' && api >= 33) request.shownSsid = fromHex(ssid, api);
    else notices.push(`Ignoring unknown option ${option}`);
  }
  return request;
}

/** It exits with 0 whatever came of it, and from 15 does not wait to say. */
function addNetwork(
  args: Arguments,
  store: XmlStore,
  { android, config }: Device,
  uid: number,
): Reply {
  const said: string[] = [];
  const request = readRequest(args, config.api, said);
  const save = () => {
    const saved = store.saveNetwork(request, uid);
    if (config.api < 35) {
      said.push(saved ? 'Save successful' : 'Save failed');
      if (!store.allowAutoJoin(request.shownSsid, request.options.autoJoin))
        said.push('Cannot retrieve config, autojoin setting skipped.');
    }
    android.roam(store.listed.filter(({ id }) => id === saved?.id));
  };
  if (config.api < 35) save();
  else android.queue.post(save);
  return print(...said);
}

async function forgetNetwork(id: number, store: XmlStore, { android }: Device): Promise<Reply> {
  let said = '';
  android.queue.post(() => (said = store.forgetId(id) ? 'Forget successful' : 'Forget failed'));
  return (await android.queue.drains()) ? print(said) : {};
}

async function run(
  verb: string,
  args: Arguments,
  store: XmlStore,
  device: Device,
  uid: number,
): Promise<Reply> {
  const { android, config } = device;
  if (verb === 'status') return print(`Wifi is ${android.wifiUp ? 'enabled' : 'disabled'}`);
  if (verb === 'list-networks')
    return listNetworks((await android.queue.drains()) ? android.listed : [], config.api);
  if (verb === 'add-network') return addNetwork(args, store, device, uid);
  if (verb === 'forget-network') return forgetNetwork(args.integer(), store, device);
  if (verb === 'set-wifi-enabled') android.setWifi(args.either('enabled', 'disabled'));
  else if (verb !== 'start-scan') return { ...print(`Unknown command: ${verb}`), code: 255 };
  return {};
}

export async function wifiCommand(
  { args: [, ...words], uid }: Call,
  device: Device,
): Promise<Reply> {
  const { api } = device.config;
  const { store } = device.android;
  const verb = words[0] || 'help';
  const mayAdd = uid === ROOT || (api !== 33 && api !== 34);
  if (!(store instanceof XmlStore)) return fail('No shell command implementation.', 255);
  if (uid !== ROOT && !ALWAYS_ALLOWED.includes(verb) && !(verb === 'add-network' && mayAdd)) {
    const denial = `Uid ${uid} does not have access to ${verb} wifi command`;
    return fail(
      `\nException occurred while executing '${verb}':\njava.lang.SecurityException: ${denial}`,
      255,
    );
  }
  if (verb === 'help' || verb === '-h') return { out: help(api, mayAdd), code: 255 };
  try {
    return await run(verb, new Arguments(words.map(untranslate)), store, device, uid);
  } catch (error) {
    if (!(error instanceof BadArgument)) throw error;
    const exception = `java.lang.IllegalArgumentException: ${error.message}`;
    return { ...print(`Invalid args for ${verb}: ${exception}`), code: 255 };
  }
}
