import {
  decodeString,
  encodeString,
  parseConf,
  renderConf,
  type Block,
  type Conf,
} from './conf-grammar.js';
import { permits, READ, SYSTEM, WIFI, WRITE } from './disk.js';
import { unquote, WifiStore, type Entry, type LoadedNetwork } from './wifi-store.js';

interface ConfEntry extends Entry {
  block: Block;
}

export const CONF_PATH = '/data/misc/wifi/wpa_supplicant.conf';
export const CONF_TEMPLATE = 'update_config=1\nctrl_interface=/data/misc/wifi/sockets\npmf=1\n';
const HISTORY_PATH = '/data/misc/wifi/networkHistory.txt';
const AS_INSTALLED = { uid: SYSTEM, gid: WIFI, mode: 0o660 };
const SUFFIXES = { open: 'NONE', wep: 'WEP', wpa2: 'WPA_PSK', eap: 'WPA_EAP' };

const toBytes = (text: string) => Buffer.from(text).toString('latin1');
const toText = (bytes: string) => Buffer.from(bytes, 'latin1').toString();

function securityOf(block: Block): keyof typeof SUFFIXES {
  const management = block.key_mgmt ?? 'WPA-PSK';
  if (management.includes('PSK')) return 'wpa2';
  if (/EAP|8021X/.test(management)) return 'eap';
  return block.wep_key0 ? 'wep' : 'open';
}

function toEntry(block: Block): ConfEntry {
  const ssid = Buffer.from(decodeString(block.ssid ?? '') ?? '', 'latin1');
  const security = securityOf(block);
  const secret = {
    open: '',
    wep: unquote(block.wep_key0 ?? ''),
    wpa2: unquote(block.psk ?? ''),
    eap: decodeString(block.password ?? '') ?? '',
  }[security];
  const name = ssid.toString();
  const hidden = block.scan_ssid === '1';
  const network: LoadedNetwork = { ssid, name, security, secret: toText(secret), hidden };
  return {
    block,
    network,
    configKey: `"${name}"${SUFFIXES[security]}`,
    shownSsid: `"${name}"`,
    priority: Number(block.priority ?? 0),
    disabled: false,
    skipped: ssid.length === 0,
  };
}

/** The key in id_str, or null when id_str is not Android's JSON. */
function declaredKey(idStr: string): string | null {
  try {
    const json = decodeURIComponent(unquote(idStr).replaceAll('+', ' '));
    return (JSON.parse(json) as { configKey?: string }).configKey ?? null;
  } catch {
    return null;
  }
}

/** What WifiConfigStore.loadNetworks does with a block on Android 7. */
function checkedByNougat(entry: ConfEntry): ConfEntry[] {
  const { block, configKey } = entry;
  if (!/^(\S+|WPA-PSK WPA-EAP|WPA-EAP IEEE8021X)$/.test(block.key_mgmt ?? 'default')) {
    return [{ ...entry, skipped: true }];
  }
  if (!block.id_str) {
    const json = JSON.stringify({ creatorUid: '-1', configKey });
    const idStr = `"${encodeURIComponent(json).replaceAll('%20', '+')}"`;
    return [{ ...entry, block: { ...block, id_str: idStr } }];
  }
  const declared = declaredKey(block.id_str);
  if (declared === null) return [{ ...entry, skipped: true }];
  return declared === configKey ? [entry] : [];
}

/** Android 5 to 7.1: wpa_supplicant owns the file. */
export class ConfStore extends WifiStore<ConfEntry> {
  readonly path = CONF_PATH;
  readonly companions = [HISTORY_PATH];
  private conf: Conf = { globals: [], creds: [], blocks: [], blobs: [] };

  install(bytes: Buffer | string = this.factoryFile()): void {
    this.writeFile(this.path, bytes, AS_INSTALLED);
  }

  save(): void {
    const blocks = this.entries.map((entry) => entry.block);
    this.writeFile(this.path, renderConf({ ...this.conf, blocks }), { ...AS_INSTALLED, uid: WIFI });
    const givenUp = this.entries.filter((entry) => entry.disabled).map((entry) => entry.configKey);
    this.writeFile(HISTORY_PATH, JSON.stringify(givenUp), {
      uid: SYSTEM,
      gid: SYSTEM,
      mode: 0o600,
    });
  }

  override start(): void {
    super.start();
    const reEnables = this.config.api < 24 && this.entries.some((entry) => entry.block.disabled);
    if (!this.running || !reEnables) return;
    for (const entry of this.entries) delete entry.block.disabled;
    this.save();
  }

  protected override saveOnStop(): void {
    for (const entry of this.entries) entry.block.disabled = '1';
    this.save();
  }

  protected load(): boolean {
    if (!this.read()) this.install(CONF_TEMPLATE);
    if (!this.isUsable()) return false;
    const { api } = this.config;
    this.conf = parseConf(this.read() ?? Buffer.alloc(0), api);
    const parsed = this.conf.blocks.map(toEntry);
    const checked = api >= 24 ? parsed.flatMap(checkedByNougat) : parsed;
    const history = this.readFile(HISTORY_PATH)?.toString() ?? '';
    const winners = new Map<string, ConfEntry>();
    for (const entry of checked.filter(({ skipped }) => !skipped)) {
      entry.disabled = history.includes(JSON.stringify(entry.configKey));
      if (api >= 24 || !winners.has(entry.configKey)) winners.set(entry.configKey, entry);
    }
    this.entries = checked.filter(
      (entry) => entry.skipped || winners.get(entry.configKey) === entry,
    );
    if (api === 21) this.truncateListing();
    return this.conf.globals.some((line) => line.startsWith('ctrl_interface='));
  }

  protected create(name: string, password?: string): ConfEntry {
    const priority = this.entries.reduce((top, entry) => Math.max(top, entry.priority), 0) + 1;
    const security: Block = password
      ? { psk: `"${toBytes(password)}"`, key_mgmt: 'WPA-PSK' }
      : { key_mgmt: 'NONE' };
    return toEntry({ ssid: encodeString(toBytes(name)), priority: String(priority), ...security });
  }

  protected withPassword({ block, network }: ConfEntry, password: string): ConfEntry {
    const field = { wep: 'wep_key0', eap: 'password' }[network.security as string] ?? 'psk';
    return toEntry({ ...block, [field]: `"${toBytes(password)}"` });
  }

  protected withWrongPasswordVerdict(entry: ConfEntry): ConfEntry {
    return { ...entry, disabled: true };
  }

  /** ensure_config_file_exists, as system_server; then the supplicant's own read, as wifi. */
  private isUsable(): boolean {
    const file = this.attributes();
    const writable = () => permits(file, SYSTEM, READ | WRITE, [SYSTEM, WIFI]);
    if (!writable() && file.uid === SYSTEM) file.mode = 0o660;
    return writable() && permits(file, WIFI, READ) && this.isLabelled();
  }

  /** Android 5.0 asks for the list once, and the reply holds 4 KB. */
  private truncateListing(): void {
    let size = 0;
    for (const [id, entry] of this.entries.entries()) {
      size += `${id}\t\tany\t[DISABLED]\n`.length + entry.network.ssid.length;
      if (size > 4096) entry.skipped = true;
    }
  }

  private factoryFile(): Buffer {
    const { model, serial } = this.config;
    const globals = [
      ...CONF_TEMPLATE.trim().split('\n'),
      'driver_param=use_p2p_group_interface=1',
      `model_name=${toBytes(model)}`,
      `serial_number=${serial}`,
    ];
    const { block } = this.create('Home', 'my own network');
    return renderConf({ globals, creds: [], blocks: [block], blobs: [] });
  }
}
